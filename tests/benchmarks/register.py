"""A large made-up register, written in bulk.

    SLOPEKEEPER_DATA_DIR=/tmp/big python -m tests.benchmarks.register 6000 --visits 10

fills a data folder, and prints the password of `viewer`, `inspector`, `engineer` and `manager`.
With Django set up, `build(6000, visits=10)` does the same. Records get no history rows.
"""

import argparse
import os
import random
import secrets
import sys
from datetime import timedelta
from decimal import Decimal

SITES_PER_ROAD = 1000
SPACING_M = 100
BATCH = 1000
KINDS = ["gabion-wall", "retaining-wall", "surface-drainage", "rockfall-net", "bio-engineering"]


def build(sites, *, visits=10, plan_share=0.5, seed=1, name="Benchmark Office", password=None):
    """An office with `sites` sites, 1,000 to a road, each visited `visits` times, twice a year."""
    from django.contrib.auth.hashers import make_password
    from django.db import transaction

    from inventory.choices import Role
    from inventory.models import Membership, Office, Person, Road
    from inventory.roads.services import save_road

    chance, hashed = random.Random(seed), make_password(password)
    office = Office.objects.create(name=name, region="Made-up region")
    for role in Role.values:
        person, _ = Person.objects.get_or_create(username=role, defaults={"password": hashed})
        Membership.objects.create(person=person, office=office, role=role)
    for start in range(0, sites, SITES_PER_ROAD):
        number = Road.objects.count() + 1
        road = Road(office=office, code=f"R{number}", name=f"Made-up road {number}")
        road.aadt = chance.randrange(500, 12_000, 100)
        east = 81 + 0.1 * number
        road.centre_line = [[east + 0.004 * (i % 2), 27.5 + 0.01 * i] for i in range(101)]
        with transaction.atomic():
            save_road(None, road)
            _fill(chance, road, min(SITES_PER_ROAD, sites - start), visits, plan_share)
    return office


def _fill(chance, road, count, visit_count, plan_share):
    from django.utils import timezone

    from inspections.visits.ranking import suggested_rank
    from inventory.choices import Hazard
    from inventory.models import Countermeasure, Site

    today = road.office.regional.today()
    days = [today - timedelta(days=20 + 182 * back) for back in reversed(range(visit_count))]
    sites, conditions = [], []
    for s_no in range(1, count + 1):
        from_m = s_no * SPACING_M
        site = Site(road=road, s_no=s_no, code=f"{road.code}-{s_no}", from_m=from_m)
        site.until_m, site.side = (
            from_m + chance.randrange(10, 80),
            chance.choice(["left", "right"]),
        )
        site.hazards = [chance.choice(Hazard.values)]
        site.consequence = chance.choice(["low", "medium", "medium", "high"])
        site.latitude, site.longitude = road.alignment.position(from_m)
        site.added_at = timezone.now() - timedelta(days=200 * (visit_count + 1))
        condition, seen = chance.choices([1, 2, 3, 4], [35, 35, 22, 8])[0], []
        for _day in days:
            condition = min(5, condition + (chance.random() < 0.04))
            seen.append(condition)
        if seen:
            site.condition, site.rated_on = condition, days[-1]
            site.rank = suggested_rank(condition, site.consequence)
        sites.append(site)
        conditions.append(seen)
    Site.objects.bulk_create(sites, BATCH)
    works = [Countermeasure(site=site, kind=chance.choice(KINDS), number=1) for site in sites]
    Countermeasure.objects.bulk_create(works, BATCH)
    sites = list(road.sites.select_related("road__office").prefetch_related("countermeasures"))
    _add_visits(sites, works, days, conditions)
    worst_first = sorted(sites, key=lambda site: -(site.condition or 0))
    _add_plans(chance, worst_first[: round(plan_share * count)], today)


def _add_visits(sites, works, days, conditions):
    from django.utils import timezone

    from inspections.models import Inspection, Rating
    from inspections.visits.content import Signed
    from inspections.visits.ranking import suggested_rank
    from inventory.sites.snapshots import Heading

    visits, ratings = [], []
    for site, work, seen in zip(sites, works, conditions, strict=True):
        signed = Signed(heading=Heading.of(site)).model_dump(mode="json")
        for day, condition in zip(days, seen, strict=True):
            visit = Inspection(site=site, date=day, status="checked", version=1, signed=signed)
            visit.condition = visit.site_condition = condition
            visit.rank = suggested_rank(condition, site.consequence)
            visit.is_imported, visit.checked_at = True, timezone.now()
            visits.append(visit)
            ratings.append(
                Rating(inspection=visit, part=work.kind, countermeasure=work, condition=condition)
            )
    Inspection.objects.bulk_create(visits, BATCH)
    Rating.objects.bulk_create(ratings, BATCH)


def _add_plans(chance, sites, today):
    from design.models import Plan, PlanLine
    from design.plans.models import Signed
    from design.rates.models import this_fiscal_year
    from inventory.sites.snapshots import Heading

    plans, lines = [], []
    for site in sites:
        total = Decimal(round(chance.lognormvariate(18.6, 0.9))).scaleb(-2)  # Median 12 lakh.
        plan = Plan(site=site, title="Made-up repair", total=total, works_total=total)
        plan.status, plan.is_current, plan.is_imported = "approved", True, True
        plan.planned_on = plan.approved_on = today
        plan.fiscal_year, plan.includes_add_ons = this_fiscal_year(site.office), True
        plan.signed_data = Signed(heading=Heading.of(site)).model_dump(mode="json")
        plans.append(plan)
        lines.append(PlanLine(plan=plan, work="Repair", quantity=1, unit_price=total))
    Plan.objects.bulk_create(plans, BATCH)
    PlanLine.objects.bulk_create(lines, BATCH)


def main():
    parser = argparse.ArgumentParser(description="Fill a data folder with a made-up register.")
    parser.add_argument("sites", type=int)
    parser.add_argument("--visits", type=int, default=10, help="for each site, two a year")
    parser.add_argument("--plan-share", type=float, default=0.5, help="of sites, worst first")
    given = parser.parse_args()
    if not os.environ.get("SLOPEKEEPER_DATA_DIR"):
        sys.exit("Name a data folder of its own in SLOPEKEEPER_DATA_DIR.")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import django
    from django.core.management import call_command

    django.setup()
    call_command("migrate", verbosity=0)
    password = secrets.token_urlsafe(9)
    build(given.sites, visits=given.visits, plan_share=given.plan_share, password=password)
    print(password)


if __name__ == "__main__":
    main()
