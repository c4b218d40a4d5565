"""Say why each incident has its site, and find the sites that were registered after it."""

from typing import Any

from django.db import migrations

USUAL_REACH_M = 100


def find(apps: Any, schema_editor: Any) -> None:
    incidents = apps.get_model("maintenance", "Incident").objects
    sites = apps.get_model("inventory", "Site").objects.filter(retired_on=None)
    rules = apps.get_model("maintenance", "MaintenanceRules").objects
    reaches = dict(rules.values_list("office", "site_reach_m"))
    incidents.filter(is_imported=False).exclude(site=None).update(site_basis="named")
    incidents.filter(site=None, description__contains="[BIPAD ").update(site_basis="rough")
    unplaced = incidents.filter(site=None, site_basis="found", kind="slope", merged_into=None)
    facts = unplaced.values_list("pk", "road", "road__office", "station_m", "received_at")
    for key, road, office, station, received_at in list(facts):
        reach = reaches.get(office, USUAL_REACH_M)
        later = sites.filter(road=road, added_at__gt=received_at)
        near = later.filter(from_m__lte=station + reach, until_m__gte=station - reach)
        gaps = [(max(s.from_m - station, station - s.until_m, 0), s.pk) for s in near]
        if gaps:
            incidents.filter(pk=key).update(site=min(gaps)[1])


class Migration(migrations.Migration):
    dependencies = [("maintenance", "0010_site_basis")]

    operations = [migrations.RunPython(find, migrations.RunPython.noop)]
