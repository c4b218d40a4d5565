"""What the rain watch adds to the dashboard and the phone."""

from typing import Any

from inspections.models import Gauge
from inspections.rain_sums.scale import Level, length_text
from inspections.weather.models.timed import USUAL_MINUTES
from inspections.weather.services.timed import most_mm
from inspections.weather.watch import RainWatch
from inventory.choices import Role
from inventory.models import Office, Person

MOST_ON_DASHBOARD = 8


def dashboard(person: Person) -> dict[str, Any]:
    """Show the stretches that are not normal, the worst first, and count the others."""
    offices = Office.objects.visible_to(person)
    levels = [(office, each) for office in offices for each in RainWatch(office).levels]
    levels.sort(key=lambda pair: -pair[1].level.rank)
    alarms = sum(each.level.is_alarm for _office, each in levels)
    rest = levels[max(alarms, MOST_ON_DASHBOARD) :]
    counts = [(level, sum(each.level == level for _office, each in rest)) for level in Level]
    return {
        "levels": levels[: len(levels) - len(rest)],
        "rest": [pair for pair in counts[::-1] if pair[1]],
        "has_alarm": bool(alarms),
        "may_type": [
            office
            for office in Office.objects.visible_to(person, Role.INSPECTOR)
            if office.gauges.in_use().exists()
        ],
    }


def phone_session(person: Person) -> dict[str, Any]:
    """Gather what the phone needs to take a reading with no signal."""
    gauges: Any = Gauge.objects.visible_to(person, Role.INSPECTOR)
    return {
        "gauges": [
            {"value": str(each.pk), "label": str(each), "time_zone": each.office.time_zone}
            for each in gauges.in_use().select_related("office").defer("forecast")
        ],
        "lengths": [
            {"value": str(minutes), "label": length_text(minutes), "most_mm": most_mm(minutes)}
            for minutes in USUAL_MINUTES
        ],
        "levels": {level.value: str(level.label) for level in Level},
    }
