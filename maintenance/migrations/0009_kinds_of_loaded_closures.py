"""Mark the accidents and precautions that were loaded from the department's list of closures."""

import re
from typing import Any

from django.db import migrations

OTHER = re.compile(
    r"\b(accident|tree|strike|protest|precaution|fire|flood(ed|ing)?|inundation|earthquake"
    r"|heavy rain(fall)?|avalanche|snow ?fall|(wind|hail|snow) ?storm)s?\b|दुर्घटना",
    re.I,
)
OF_A_SLOPE = re.compile(r"debris|\brock|boulder|slope|slide", re.I)


def mark(apps: Any, schema_editor: Any) -> None:
    incidents = apps.get_model("maintenance", "Incident").objects
    history = apps.get_model("maintenance", "HistoricalIncident").objects
    loaded = incidents.filter(is_imported=True, hazard="", description__contains="[DoR ")
    for key, description in list(loaded.values_list("pk", "description")):
        reason = description.partition(";")[0]
        if OTHER.search(reason) and not OF_A_SLOPE.search(reason):
            kind = "precaution" if "precaution" in reason.lower() else "other"
            incidents.filter(pk=key).update(kind=kind)
            history.filter(id=key).update(kind=kind)


class Migration(migrations.Migration):
    dependencies = [("maintenance", "0008_precautions")]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
