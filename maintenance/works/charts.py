"""The chart of a dam's filling."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Dot, Mark, date_axis
from maintenance.models import WorkOrder
from maintenance.works.dams import DamState

DAY = timedelta(days=1)


def work_marks(orders: Iterable[WorkOrder], axis: Axis) -> list[Mark]:
    marks = [Mark(order.done_on.toordinal() + 0.5, order.code) for order in orders if order.done_on]
    return sorted(mark for mark in marks if axis.low <= mark.at <= axis.high)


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
        events=work_marks(state.removals, axis),
        includes=[0, 100],
        height=150,
    )
