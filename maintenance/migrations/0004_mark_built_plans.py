"""Mark the orders that have built a plan in whole, and restore plans whose works were sent back."""

from collections import defaultdict
from decimal import Decimal

from django.db import migrations


def mark_built(apps, schema_editor):
    orders = apps.get_model("maintenance", "WorkOrder").objects.exclude(plan=None)
    groups = defaultdict(list)
    finished = orders.filter(status__in=["done", "verified"]).select_related("plan")
    for order in list(finished.order_by("pk")):
        group = groups[order.site_id]
        group.append(order)
        if sum(each.plan_share or 0 for each in group) >= Decimal("0.999"):
            built = orders.filter(pk__in=[each.pk for each in groups.pop(order.site_id)])
            built.update(built_plan=order.plan, was_plan_current=not order.plan.is_current)


def restore_sent_back(apps, schema_editor):
    plans = apps.get_model("design", "Plan").objects
    history = apps.get_model("design", "HistoricalPlan").objects.order_by("history_id")
    orders = apps.get_model("maintenance", "WorkOrder").objects.exclude(plan=None)
    for order in orders.filter(status__in=["ordered", "cancelled"]).exclude(done_at=None):
        own = orders.filter(plan=order.plan_id)
        last = history.filter(id=order.plan_id).last()
        reason = (last and last.history_change_reason) or ""
        was_closed = any(f"WO-{each.number}" in reason.split() for each in own)
        others = plans.filter(site=order.site_id)
        has_gone_on = others.filter(is_current=True) or orders.filter(
            site=order.site_id, built_plan__gte=order.plan_id
        )
        if was_closed and not has_gone_on:
            plans.filter(pk=order.plan_id).update(is_current=True)


class Migration(migrations.Migration):
    dependencies = [("maintenance", "0003_built_plan")]

    operations = [
        migrations.RunPython(mark_built, migrations.RunPython.noop),
        migrations.RunPython(restore_sent_back, migrations.RunPython.noop),
    ]
