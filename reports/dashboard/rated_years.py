"""How many sites were rated in each of the last years, and how many of them were found poor.

Among thousands of sites that moves slowly and takes seconds to count, so a job counts it each hour.
"""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import Count, Q
from django.utils import timezone

from common import jobs
from common.jobs import clock, periodic
from common.jobs.models import Job
from common.locks import lock_offices
from inspections.models import Inspection
from inventory.models import Office, Site
from reports.models import RatedYear

YEARS = 5
MANY_SITES = 2000
KEPT_FOR = timedelta(hours=1)


def rated_years(office: Office, *, afresh: bool = False) -> list[RatedYear]:
    kept = {} if afresh else {each.year: each for each in RatedYear.objects.filter(office=office)}
    now = office.regional.today().year
    return [kept.get(year) or _count(office, year) for year in range(now - YEARS + 1, now + 1)]


def _count(office: Office, year: int) -> RatedYear:
    visits = Inspection.objects.in_force().filter(site__road__office=office, site_condition__gte=1)
    counts = visits.filter(date__range=(date(year, 1, 1), date(year, 12, 31))).aggregate(
        rated=Count("site", distinct=True),
        poor=Count("site", distinct=True, filter=Q(site_condition__gte=4)),
    )
    return RatedYear(office=office, year=year, counted_at=timezone.now(), **counts)


def start_if_due(as_of: periodic.AsOf) -> None:
    sizes = Site.objects.order_by().values("road__office").annotate(sites=Count("pk"))
    large = set(sizes.filter(sites__gt=MANY_SITES).values_list("road__office", flat=True))
    kept = list(RatedYear.objects.all())
    if shrunk := {each.office_id for each in kept} - large:
        RatedYear.objects.filter(office__in=shrunk).delete()
    fresh = {each.office_id for each in kept if clock.is_within(each.counted_at, KEPT_FOR)}
    for office_id in sorted(large - fresh):
        jobs.enqueue_once(RECOUNT, "Count the rated sites", {"office": office_id})


def _recount(job: Job) -> None:
    office = Office.objects.get(pk=job.arguments["office"])
    counted = rated_years(office, afresh=True)
    with transaction.atomic():
        lock_offices([office])
        RatedYear.objects.filter(office=office).delete()
        RatedYear.objects.bulk_create(counted)


RECOUNT = jobs.Kind("rated-years", _recount)
