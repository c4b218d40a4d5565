"""Place the stored visits that have no time in their day, and hold those dated in the future."""

from datetime import time
from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations
from django.db.models import F
from django.db.models.functions import Coalesce

from inspections.visits.ranking import Standing, place_in_day, suggested_rank
from inventory.parts import Part


def _sent(visit: Any) -> Any:
    return visit.submitted_at.astimezone(ZoneInfo(visit.site.road.office.time_zone))


def _rank_again(site: Any) -> None:
    visits = site.inspections.filter(status="checked", is_superseded=False)
    standing = Standing()
    for visit in visits.order_by("date", Coalesce("sort_time", "time").asc(nulls_first=True), "pk"):
        rated = dict(visit.ratings.exclude(condition=None).values_list("part", "condition"))
        standing.add(visit.date, rated, visit.adequacy)
    gone = site.countermeasures.exclude(removed_on=None)
    site.condition = standing.condition({Part(each.kind, each.number).key for each in gone})
    if not site.rank_set_on:
        site.rank = suggested_rank(site.condition, site.consequence)
    site.save(update_fields=["condition", "rank"])


def order_and_hold(apps: Any, schema_editor: Any) -> None:
    visits = apps.get_model("inspections", "Inspection").objects
    handed_in = visits.filter(is_imported=False).exclude(submitted_at=None)
    handed_in = handed_in.select_related("site__road__office").defer("site__road__centre_line")
    reordered = set()
    for visit in handed_in.filter(time=None).order_by("submitted_at", "pk"):
        day = visits.filter(site=visit.site_id, date=visit.date).exclude(pk=visit.pk)
        before = day.exclude(status="draft").exclude(submitted_at__gt=visit.submitted_at)
        times = {each.pk: each.sort_time or each.time or time.min for each in before}
        original = day.filter(pk=visit.revision_of_id, time=None).first()
        sent = _sent(visit)
        own = sent.time() if sent.date() == visit.date else None
        placed = place_in_day(None, times.values(), own)
        visit.sort_time = (original.sort_time or time.min) if original else placed
        visit.save(update_fields=["sort_time"])
        if visit.status == "checked" and day.exists():
            reordered.add(visit.site_id)
    for pk in reordered:
        _rank_again(apps.get_model("inventory", "Site").objects.get(pk=pk))
    for visit in handed_in.filter(status="submitted", date__gt=F("submitted_at__date")):
        if visit.date > _sent(visit).date() and {"code": "future"} not in visit.flags:
            visit.flags, visit.is_held = [*visit.flags, {"code": "future"}], True
            visit.save(update_fields=["flags", "is_held"])


class Migration(migrations.Migration):
    dependencies = [("inspections", "0007_kept_versions")]

    operations = [migrations.RunPython(order_and_hold, migrations.RunPython.noop)]
