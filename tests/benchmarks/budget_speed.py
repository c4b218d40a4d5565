"""The programme and sheet 4, on made-up registers.

    python -m tests.benchmarks.budget_speed

It takes a few minutes. Peak memory is read from `resource`, so it does not run on Windows.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPEATS = 9


def timed(do):
    wall, cpu = time.perf_counter(), time.process_time()
    result = do()
    return time.perf_counter() - wall, time.process_time() - cpu, result


def sheet_4_page(person):
    from django.test import Client

    client = Client(headers={"host": "localhost"})
    client.force_login(person)
    runs = [timed(lambda: client.get("/reports/results/")) for _run in range(REPEATS + 1)][1:]
    assert {reply.status_code for *_times, reply in runs} == {200}
    wall, cpu = (1000 * statistics.median(run[each] for run in runs) for each in (0, 1))
    print(f"  sheet 4 as a page: {wall:.0f} ms ({cpu:.0f} ms CPU)", flush=True)


def programme(office):
    """Five years, with money for 40% of the plans. One plan in ten takes two years."""
    from design.models import Plan
    from design.rates.models import this_fiscal_year
    from reports.budget.needs import read_needs
    from reports.budget.outcome import Terms
    from reports.budget.planning import work_out
    from reports.models import PlanRule

    plans = list(Plan.objects.filter(site__road__office=office).values_list("pk", "total"))
    PlanRule.objects.bulk_create(
        PlanRule(plan_id=pk, shares=[60, 40]) for pk, _total in plans[::10]
    )
    yearly = round(sum(total for _pk, total in plans) * 2 / 25)
    terms = Terms(first_year=this_fiscal_year(office), budgets=[yearly] * 5)
    for count in (1, 3):
        if count > 1:
            add_alternatives(office)
        wall, cpu, (summary, _lists) = timed(lambda: work_out(read_needs(office, None), terms))
        print(
            f"  programme of {len(plans)} sites, plans at each: {count}. {wall:.1f} s "
            f"({cpu:.1f} s CPU), {summary.gap:.3%} from the bound",
            flush=True,
        )


def add_alternatives(office):
    """Give each site two more plans: cheaper and shorter-lived ones, at prices that vary."""
    from design.models import Plan

    chance = random.Random(1)
    plans = Plan.objects.filter(site__road__office=office)
    rows = list(plans.values_list("pk", "site", "total", "planned_on", "fiscal_year"))
    for share, condition, life in [(0.45, 2, 15), (0.12, 3, 5)]:
        Plan.objects.bulk_create(
            Plan(
                **{
                    "site_id": site,
                    "alternative_to_id": pk,
                    "title": "Other",
                    "status": "approved",
                },
                **{"planned_on": day, "fiscal_year": year},
                total=round(float(total) * share * chance.uniform(0.6, 1.4)),
                resulting_condition=condition,
                service_life_years=life,
            )
            for pk, site, total, day, year in rows
        )


def sheet_4(folder):
    start, out = time.perf_counter(), Path(folder, "results.pdf")
    command = [sys.executable, "manage.py", "report", "results", "--out", out]
    _pid, status, used = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
    assert status == 0
    from pypdf import PdfReader

    print(
        f"  sheet 4 as a PDF: {time.perf_counter() - start:.0f} s "
        f"({used.ru_utime + used.ru_stime:.0f} s CPU), {used.ru_maxrss / 1024:.0f} MB at most, "
        f"{len(PdfReader(out).pages)} pages",
        flush=True,
    )


def main(folder):
    os.environ |= {"SLOPEKEEPER_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
    os.environ.pop("DATABASE_URL", None)
    import django
    from django.core.management import call_command

    django.setup()
    call_command("migrate", verbosity=0)
    from inventory.models import Membership, Person
    from tests.benchmarks.register import build

    office = build(6000, visits=10, plan_share=1)
    call_command("schedule")
    print("6,000 sites, each with ten visits and a plan")
    sheet_4(folder)
    sheet_4_page(Person.objects.get(username="manager"))
    programme(office)
    Membership.objects.all().delete()
    office = build(60_000, visits=1, plan_share=1, name="Larger Office")
    print("60,000 sites, each with one visit and a plan")
    sheet_4_page(Person.objects.get(username="manager"))
    programme(office)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data_folder:
        main(data_folder)
