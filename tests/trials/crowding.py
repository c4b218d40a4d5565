"""What the trials of slow phones and heavy work put into an install, with its own settings."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from common.history import save_many_as
from inspections.models import Gauge, Inspection
from inventory.models import Office, Person, Site
from inventory.people.services import people
from maintenance.models import Point, Reading
from maintenance.monitoring.restating import Restatement
from tests.benchmarks import register


def seed(password):
    office = register.build(200, visits=1, password=password)
    for number in range(30):
        Gauge.objects.create(office=office, code=f"G{number}", key=f"g{number}", name="Made up")
    Point.objects.create(site=Site.objects.get(code="R1-2"), name="C", measure="step", unit="mm")
    return {each.username: people.issue_token(each, "Trial") for each in Person.objects.all()}


def add_logger(name, count, minutes):
    """A point with `count` readings that end two days ago. Returns its UUID."""
    site = Site.objects.get(code="R1-3")
    point = Point.objects.create(site=site, name=name, measure="step", unit="mm", rate_limit=50)
    end = datetime.combine(site.office.regional.today() - timedelta(days=2), time())
    moments = (end - timedelta(minutes=minutes * back) for back in reversed(range(count)))
    readings = [
        Reading(point=point, date=at.date(), time=at.time(), unit="mm", value=Decimal(50 + n % 9))
        for n, at in enumerate(moments)
    ]
    (restatement := Restatement(point)).work_out([], readings)
    save_many_as(readings, None)
    restatement.save()
    return str(point.uuid)


def add_largest_sketches():
    """Give a visit two sketches of 50,000 taps, each in another colour. Returns its UUID."""
    pens = ["black", "red", "blue", "green"]
    taps = [{"colour": pens[n % 4], "points": [[n % 1000, n // 100]]} for n in range(50_000)]
    visit = Inspection.objects.filter(site__code="R1-100")
    visit.update(plan_sketch=taps, section_sketch=taps)
    return str(visit.get().uuid)


def office_key():
    return Office.objects.get().pk
