"""What a report can be asked for, by flag, by address or over the API."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.calendars import fiscal_year_text
from common.tables.values import western_digits
from design.rates.models import this_fiscal_year
from inventory.loading.kinds import Scope
from inventory.loading.options import RoadOption
from inventory.models import Office, Road
from reports.rendering.content import Fact

FARTHEST_FISCAL_YEAR = 25  # The calendars are 57 years apart, so this catches the wrong one.


class FiscalYearField(forms.CharField):
    """`2083/84` or `2083`, as the year in which it starts."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("label", gettext_lazy("Fiscal year"))
        super().__init__(required=False, **options)

    def clean(self, value: Any) -> int | None:
        if not (text := western_digits(super().clean(value))):
            return None
        match = re.fullmatch(r"(\d{4})(?: ?[/–-] ?(\d{2,4}))?", text)
        if not match or not str(int(match[1]) + 1).endswith(match[2] or ""):
            raise ValidationError(
                _("“%(text)s” is no fiscal year. Give the year in which it starts.")
                % {"text": text}
            )
        return int(match[1])


class ReportOptions(RoadOption):
    fiscal_year = FiscalYearField(help_text=gettext_lazy("The one that the report is meant for."))


def road_of(scope: Scope) -> Road | None:
    code = scope.options.get("road")
    return scope.road(code) if code else None


def office_of(scope: Scope) -> Office:
    """Find a report's office.

    A report is of one office, because money and assumptions are. A road says which.
    """
    road = road_of(scope)
    return road.office if road else scope.office


def checked_fiscal_year(office: Office, year: int | None) -> int:
    """Return `year`, or the present one."""
    present = this_fiscal_year(office)
    if year and abs(year - present) > FARTHEST_FISCAL_YEAR:
        message = _("That is far from this office’s present fiscal year, %(year)s.")
        raise ValidationError(
            {"fiscal_year": message % {"year": fiscal_year_text(present, office.regional)}}
        )
    return year or present


def filter_facts(office: Office, road: Road | None, year: int | None = None) -> list[Fact]:
    year_text = fiscal_year_text(checked_fiscal_year(office, year), office.regional)
    return [
        Fact(_("Road name"), f"{road.name} ({road.code})" if road else _("All roads")),
        Fact(_("For fiscal year"), year_text),
    ]
