"""The `programme` table."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.flags import with_flag
from common.tables.writing import Export
from inventory.loading.kinds import Kind, Scope
from reports.budget.options import ProgrammeOptions
from reports.budget.report import find_programme


def export_programme(scope: Scope) -> Export:
    worked = find_programme(scope)
    if worked is None:
        message = _("No programme is approved for that year. Approve one, or give a budget.")
        raise ValidationError(with_flag(message, "--budget"))
    rows = [
        [year + 1, line.road, line.s_no, cost, benefit]
        for year, line, cost, benefit in worked.lists.spending()
    ]
    return Export("programme", ["year", "road", "s_no", "cost", "benefit"], rows)


PROGRAMME = Kind(
    name="programme",
    label=gettext_lazy("Approved programme"),
    export=export_programme,
    export_options=ProgrammeOptions,
)
