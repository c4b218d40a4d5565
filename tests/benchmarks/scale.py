"""Pages and API lists on registers of 6,000 and 60,000 sites, through a real server.

    python -m tests.benchmarks.scale --folder /tmp/registers [--set-up large]

The registers are made in `--folder` once and used again. It exits 1 if a target is missed.
"""

import argparse
import random
import shutil
import statistics
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from tests.servers.installs import SET_UPS, Install, set_up
from tests.servers.processes import wait_for

PASSWORD = "benchmark pass phrase"
SIZES = [6000, 60000]
MOST_MS, MOST_RATIO, MOST_START_S, MOST_IDLE_MB = 300, 3, 5, 200
PAGES = {
    "Site list": "/sites/",
    "Site list, by rank": "/sites/?sort=rank",
    "Site list, misspelt search": "/sites/?q=tween+kola",
    "Site page": "/sites/R1-500/",
    "Map, roads": "/map/roads.json",
    "Map, sites": "/map/sites.json",
    "Task list": "/tasks/",
    "Visit list": "/visits/",
    "Dashboard": "/",
    "Priority": "/reports/priority/",
    "API sites": "/api/v1/sites/",
    "API inspections": "/api/v1/inspections/",
    "API tasks": "/api/v1/tasks/",
    "API countermeasures": "/api/v1/countermeasures/",
    "API plans": "/api/v1/plans/",
    "OGC sites": "/api/v1/ogc/collections/sites/items",
}
AFTER_AN_EARTHQUAKE = ["Dashboard", "Task list"]


def build(sites):
    """With an open task at every site, as at the start of a round."""
    from django.db import connection

    from inspections.schedule.services.tasks import ask_for_visits
    from inventory.models import Site
    from tests.benchmarks import register

    office = register.build(sites, visits=1, password=PASSWORD)
    _repeat_visits(9)
    _name_sites()
    everywhere = list(Site.objects.values_list("pk", flat=True))
    ask_for_visits(None, office, everywhere, due=office.regional.today(), text="A made-up round")
    connection.close()


def _name_sites():
    """Every tenth site gets a made-up name."""
    from inventory.models import Site

    chance, sites = random.Random(1), list(Site.objects.filter(s_no__endswith="0").only("pk"))
    for site in sites:
        letters = (chance.choice("bdghjklmnprst") + chance.choice("aeiou") for _each in range(3))
        site.name = f"{''.join(letters).title()} {chance.choice(['Khola', 'Bhir', 'Danda'])}"
    sites[0].name = "Tuin Khola"
    Site.objects.bulk_update(sites, ["name"], batch_size=500)


def shake():
    """An earthquake that reaches every site. Gives how many tasks it opened."""
    from django.utils import timezone

    from common.jobs import periodic
    from config.operations import analyze
    from inspections.models import Earthquake, Task
    from inventory.models import Office

    place = {"latitude": 28, "longitude": 84, "magnitude": 8.2}
    Earthquake.objects.create(office=Office.objects.get(), occurred_at=timezone.now(), **place)
    assert not periodic.sweep()
    analyze.refresh()
    return Task.objects.filter(reason="earthquake").count()


def _repeat_visits(times):
    """Each half a year before the last. The database copies them ten times quicker than Python."""
    from django.db import connection, transaction

    from inspections.models import Inspection, Rating

    count = Inspection.objects.count()
    with transaction.atomic(), connection.cursor() as cursor:
        spread = "date(date, '-' || (site_id % 40) || ' days')"  # A round takes some weeks.
        cursor.execute(f"UPDATE {Inspection._meta.db_table} SET date = {spread}")
        for back in range(1, times + 1):
            shift = f" + {back * count}"
            changed = {"id": f"id{shift}", "inspection_id": f"inspection_id{shift}"}
            changed |= {"uuid": "lower(hex(randomblob(16)))"}
            changed |= {"date": f"date(date, '-{182 * back} days')"}
            for model in (Inspection, Rating):
                table, names = model._meta.db_table, [each.column for each in model._meta.fields]
                values = ", ".join(changed.get(name, name) for name in names)
                cursor.execute(
                    f"INSERT INTO {table} ({', '.join(names)}) "
                    f"SELECT {values} FROM {table} WHERE id <= {count}"
                )


def prepare():
    from config.models import Install
    from config.operations import analyze as statistics

    statistics.refresh()  # As the sweep would.
    Install.put(backs_up_daily=False)


def count_jobs():
    from common.jobs.models import Job

    return Job.objects.filter(state__in=Job.UNFINISHED).count()


def count_queries():
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from inventory.models import Person

    client, counts = Client(SERVER_NAME="localhost"), {}
    client.force_login(Person.objects.get(username="manager"))
    for name, path in PAGES.items():
        client.get(path, secure=True)
        with CaptureQueriesContext(connection) as queries:
            client.get(path, secure=True)
        counts[name] = len(queries)
    return counts


def register_in(folder, sites):
    install = Install(folder / str(sites))
    if not (install.folder / "made").exists():
        print(f"Making up {sites:,} sites…", file=sys.stderr)
        install.run("migrate")
        install.call("tests.benchmarks.scale:build", sites)
        (install.folder / "made").touch()
    install.run("migrate")
    install.call("tests.benchmarks.scale:prepare")
    return install


def timed(what, work):
    began = time.perf_counter()
    work()
    print(f"{what}: {time.perf_counter() - began:.1f} s")


def copy(source, target):
    if target.name == source.name:
        shutil.copytree(source.data, target.data)
        return
    file = target.folder / "register.zip"
    timed("Backup from SQLite", lambda: source.run("backup", file))
    print(f"Backup: {file.stat().st_size / 2**20:.0f} MB")
    timed(f"Restore to {target.name}", lambda: target.run("restore", file))


def sign_in(install):
    browser = install.client()
    browser.submit("/sign-in/", username="manager", password=PASSWORD).raise_for_status()
    return browser


def start(install):
    """Whether it started in time and idles within its memory."""
    began = time.perf_counter()
    install.start().client().get("/sign-in/").raise_for_status()
    start_s = time.perf_counter() - began

    def is_idle():
        time.sleep(1)
        is_swept = install.client().get("/health/").json()["sweep_age_s"] < 30
        return is_swept and not install.call("tests.benchmarks.scale:count_jobs")

    wait_for(is_idle, "a sweep and its jobs", 600)
    idle_mb = install.webs[0].family()[0].memory_info().rss / 2**20
    print(f"Start to first page: {start_s:.1f} s. Idle memory of a web process: {idle_mb:.0f} MB")
    return start_s <= MOST_START_S and idle_mb <= MOST_IDLE_MB


def measure(browsers, path, rounds):
    """For each browser, the first time and the 95th percentile of the rest, in ms.

    They take turns, so that a machine whose speed drifts slows both alike.
    """
    times = [[] for _each in browsers]
    for _turn in range(rounds + 1):
        for browser, taken in zip(browsers, times, strict=True):
            began = time.perf_counter()
            browser.get(path).raise_for_status()
            taken.append(1000 * (time.perf_counter() - began))
    return [(t[0], statistics.quantiles(t[1:], n=20, method="inclusive")[-1]) for t in times]


def tabulate(installs, names, rounds):
    """Prints a row for each page, and gives those that miss a target."""
    queries = [install.call("tests.benchmarks.scale:count_queries") for install in installs]
    browsers, misses = list(map(sign_in, installs)), []
    print("\n| Page | p95 ms | Ratio | First ms at 60,000 | Queries |\n|---|--:|--:|--:|--:|")
    for name in names:
        (_, small), (first, large) = measure(browsers, PAGES[name], rounds)
        few, many = (each[name] for each in queries)
        cells = f"{small:.0f} → {large:.0f} | {large / small:.1f} | {first:.0f}"
        print(f"| {name} | {cells} | {few} → {many} |")
        if large > MOST_MS or large > MOST_RATIO * small or many > few:
            misses.append(name)
    return misses


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--set-up", choices=SET_UPS, default="small")
    parser.add_argument("--rounds", type=int, default=100)
    given = parser.parse_args()
    given.folder.mkdir(exist_ok=True)
    installs, misses = [], []
    with ExitStack() as running:
        for sites in SIZES:
            print(f"\n{sites:,} sites")
            installs.append(install := running.enter_context(set_up(given.set_up)))
            copy(register_in(given.folder, sites), install)
            if not start(install) and given.set_up == "small":
                misses.append("start or memory")
        misses += tabulate(installs, PAGES, given.rounds)
        opened = [install.call("tests.benchmarks.scale:shake") for install in installs]
        time.sleep(90)  # PostgreSQL counts its tables again within a minute.
        print(f"\nAfter an earthquake that opened {opened[0]:,} and {opened[1]:,} tasks")
        misses += tabulate(installs, AFTER_AN_EARTHQUAKE, given.rounds)
    if misses:
        sys.exit(f"Missed: {', '.join(misses)}")


if __name__ == "__main__":
    main()
