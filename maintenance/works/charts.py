"""The chart of a dam's filling."""

from datetime import date

from django.utils.translation import gettext as _

from common.charts import Chart, Dot, Mark, date_axis
from maintenance.incidents.charts import DAY, _works
from maintenance.works.dams import DamState


def dam_chart(state: DamState) -> Chart | None:
    if not state.fills:
        return None
    last = max(state.fills[-1].date, state.emptied_on or date.min)
    axis = date_axis(state.fills[0].date - 15 * DAY, last + 15 * DAY)
    return Chart(
        _("How full (% of capacity)"),
        axis,
        lines=[[Dot(f.date.toordinal() + 0.5, f.percent, str(f)) for f in state.fills]],
        levels=[Mark(state.rules.dam_full_percent, _("Due for emptying"))],
        events=_works(state.removals, axis),
        includes=[0, 100],
        height=150,
    )
