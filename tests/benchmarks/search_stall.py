"""How long a page takes while slope searches run: in the child, and in the server's own threads.

python -m tests.benchmarks.search_stall
"""

import logging
import os
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

SEARCHERS = 3
SECONDS = 4


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # Its data folder is thrown away.
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client

    from design.calculations import running
    from design.methods import get_method
    from inventory.models import Office
    from tests.builders import make_person

    logging.disable()
    settings.ALLOWED_HOSTS = ["testserver"]
    call_command("migrate", verbosity=0)
    person = make_person("engineer", Office.objects.create(name="Benchmark Office"))
    clients = [Client() for _ in range(SEARCHERS + 1)]
    for client in clients:
        client.force_login(person)
    slope = {**get_method("slope-stability").example, "analysis": "spencer"}

    def search(client):
        reply = client.post("/api/v1/methods/slope-stability/", slope, "application/json")
        assert reply.status_code == 200

    def measure(name, searchers):
        done, times = threading.Event(), []

        def keep_searching(client):
            while not done.is_set():
                search(client)

        with ThreadPoolExecutor() as pool:
            others = [pool.submit(keep_searching, client) for client in searchers]
            end = time.perf_counter() + SECONDS
            while (start := time.perf_counter()) < end:
                assert clients[0].get("/plans/").status_code == 200
                times.append(1000 * (time.perf_counter() - start))
            done.set()
            for other in others:
                other.result()
        print(f"| {name} | {statistics.median(times):.0f} | {max(times):.0f} |")

    search(clients[0])
    clients[0].get("/plans/")
    print("| Meanwhile | Median ms | Worst ms |\n|---|--:|--:|")
    measure("Nothing", [])
    measure("Three people searching, in the child", clients[1:])
    with mock.patch.object(running._child, "call", lambda run, *args, **kw: run(*args, **kw)):
        measure("The same, with the child switched off", clients[1:])


if __name__ == "__main__":
    main()
