"""Loads and their undoing, at the same moment as other writes."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.db import connection

from common.errors import ConflictError
from common.locks import office_lock
from inventory.loading import staging, undoing
from inventory.loading.running import load_file
from inventory.models import Countermeasure, FileImport, Road, Site
from inventory.roads.services import save_road
from inventory.sites import services as sites
from inventory.sites.files import KIND
from tests.races.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)
ROUNDS = range(1, 6)


def load(actor, rows):
    return load_file(actor, KIND, f"road,s_no,from,offset_m\n{rows}".encode(), "a.csv", {})


def edit(site, **changes):
    return partial(sites.save_site, None, Site.objects.get(pk=site.pk), changes)


def test_a_load_against_an_edit_keeps_both(site, manager):
    for n in ROUNDS:
        side = ("left", "right")[n % 2]
        at_once(partial(load, manager, f"TR,1,,{n}0"), edit(site, description=str(n), side=side))
        site.refresh_from_db()
        assert (site.offset_m, site.description, site.side) == (n * 10, str(n), side)
        assert (site.longitude < 84.5) == (side == "left")


def test_an_undo_against_an_edit_keeps_the_edit(site, manager):
    for n in ROUNDS:
        before = Site.objects.get().offset_m
        load(manager, f"TR,1,,{n}0")
        undo = partial(undoing.undo, manager, FileImport.objects.first())
        refusal, _edited = at_once(undo, edit(site, description=str(n)))
        site.refresh_from_db()
        assert (site.offset_m, site.description) == (n * 10 if refusal else before, str(n))


def test_an_undo_against_a_new_countermeasure_lets_one_through(road, manager):
    for n in ROUNDS:
        load(manager, f"TR,{n},{n}+000,")
        built = Countermeasure(site=Site.objects.with_road().get(s_no=n), kind="gabion-wall")
        outcomes = at_once(
            partial(undoing.undo, manager, FileImport.objects.first()),
            partial(sites.save_countermeasure, None, built),
        )
        assert sum(isinstance(each, ConflictError) for each in outcomes) == 1
        assert Site.objects.count() == Countermeasure.objects.count()


def test_a_load_accepted_twice_at_once_is_saved_once(road, manager):
    record = staging.upload(manager, KIND, road.office, "a.csv", b"road,s_no,from\nTR,1,1+000", {})
    staging.read(manager, record)
    accepts = [
        partial(staging.read, manager, FileImport.objects.get(), saves=True) for _ in range(3)
    ]
    at_once(*accepts)
    record.refresh_from_db()
    assert (record.state, record.summary) == ("saved", "1 new, 0 changed, 0 unchanged, 0 bad.")
    assert Site.history.count() == 1


def test_loads_of_two_offices_at_once_each_undo_only_their_own(road, manager, stranger):
    theirs = Road(office=stranger.memberships.get().office, code="PK", name="Theirs")
    save_road(None, theirs, {"centre_line": road.centre_line})
    at_once(
        *(
            partial(load, actor, "".join(f"{code},{n},1+{n:03},\n" for n in range(1, 601)))
            for actor, code in ((manager, "TR"), (stranger, "PK"))
        )
    )
    undoing.undo(manager, FileImport.objects.get(person=manager))
    assert (road.sites.count(), theirs.sites.count()) == (0, 600)


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite has one lock for all")
def test_a_load_and_its_undo_do_not_wait_for_another_office(road, manager, stranger):
    theirs = save_road(None, Road(office=stranger.memberships.get().office, code="PK", name="P"))

    def load_and_undo():
        load(manager, "TR,1,1+000,")
        undoing.undo(manager, FileImport.objects.get())

    with ThreadPoolExecutor() as threads, office_lock(theirs.office):
        sites.save_site(None, Site(road=theirs, from_m=1, until_m=1))
        assert threads.submit(at_once, load_and_undo).result(timeout=15) == [None]
    assert Site.objects.get().road == theirs
