"""Give each approved programme the allocations of its frozen lines."""

from decimal import ROUND_DOWN, Decimal

from django.db import migrations
from django.db.models import F, Max


def _last_order(apps, programme):
    """Find the highest number among the office's orders that were made before the approval."""
    history = apps.get_model("reports", "HistoricalProgramme").objects
    approval = history.filter(id=programme.pk, status="approved").order_by("history_id").first()
    made = apps.get_model("maintenance", "HistoricalWorkOrder").objects
    made = made.filter(office=programme.office_id, history_type="+")
    if approval:
        made = made.filter(history_date__lt=approval.history_date)
    else:
        made = made.filter(proposed_on__lt=programme.approved_on)
    return made.aggregate(last=Max("number"))["last"] or 0


def _allocations(apps, programme):
    in_force = type(programme).objects.filter(office=programme.office_id, status="approved")
    in_force = in_force.order_by("-first_year", F("road").asc(nulls_last=True))
    spans = list(in_force.values_list("pk", "road", "first_year", "last_year"))
    plans = apps.get_model("design", "Plan").objects.filter(site__road__office=programme.office_id)
    facts = {pk: rest for pk, *rest in plans.values_list("pk", "site", "site__road", "total")}
    for line in programme.lists_data["lines"]:
        plan, costs, start = line[0], line[6], line[8]
        if start is None or plan not in facts:
            continue
        site, road, total = facts[plan]
        for index, cost in enumerate(map(Decimal, costs), start):
            year = programme.first_year + index
            prices = Decimal(programme.summary_data["years"][index]["price_index"])
            holding = (
                pk
                for pk, own, first, last in spans
                if own in (None, road) and first <= year <= last
            )
            yield {
                "site_id": site,
                "plan_id": plan,
                "fiscal_year": year,
                "share": round(cost / total if total else Decimal(1) / len(costs), 4),
                "amount": (cost * prices).quantize(Decimal("0.01"), ROUND_DOWN),
                "is_withdrawn": next(holding, None) != programme.pk,
            }


def fill(apps, schema_editor):
    allocation = apps.get_model("reports", "Allocation")
    programmes = apps.get_model("reports", "Programme").objects.exclude(status="scenario")
    for pk in list(programmes.values_list("pk", flat=True)):
        programme = programmes.get(pk=pk)
        programmes.filter(pk=pk).update(last_order=_last_order(apps, programme))
        rows = sorted(_allocations(apps, programme), key=lambda row: row["fiscal_year"])
        allocation.objects.bulk_create(
            [allocation(programme=programme, **row) for row in rows], 500
        )


class Migration(migrations.Migration):
    dependencies = [("reports", "0003_allocations"), ("maintenance", "0004_mark_built_plans")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
