"""A write that starts from an old copy of a record must undo nobody's work."""

import pytest

from inspections.models import Earthquake, Gauge, Inspection, Stretch, Task
from inspections.schedule.services import task_rules, tasks
from inspections.visits.services import ranks, review
from inspections.weather.services import earthquakes, rain
from inventory.models import Site
from inventory.sites.services import retire_site, save_site


def test_retiring_a_site_that_was_fetched_before_its_rank_was_set_keeps_both(site, engineer):
    first = Site.objects.get()
    ranks.set_rank(engineer, Site.objects.get(), "A", "A school lies below")
    retire_site(engineer, first, "The road was moved")
    site = Site.objects.get()
    assert (site.rank, site.rank_reason) == ("A", "A school lies below")
    assert site.retired_on


def test_the_suggested_rank_is_restored_from_what_is_stored_now(site, rate, engineer):
    rate(4)
    first = Site.objects.get()
    save_site(engineer, Site.objects.get(), {"consequence": "high"})
    assert ranks.set_rank(engineer, first, "", "").rank == "A"


@pytest.mark.parametrize(
    ("name", "model", "save", "theirs", "ours"),
    [
        ("gauge", Gauge, rain.save_gauge, {"name": "Kaski"}, {"is_active": False}),
        ("earthquake", Earthquake, earthquakes.save_earthquake, {"place": "X"}, {"depth_km": 9}),
        ("stretch", Stretch, tasks.save_stretch, {"from_m": 10}, {"until_m": 20}),
    ],
)
def test_changes_of_different_fields_are_both_kept(request, db, name, model, save, theirs, ours):
    first = request.getfixturevalue(name)
    save(None, model.objects.get(), theirs)
    save(None, first, ours)
    assert model.objects.filter(**theirs, **ours).exists()


def test_tying_a_site_to_a_gauge_makes_an_earlier_etag_stale(api, engineer, gauge, site):
    client, address = api(engineer), f"/api/v1/gauges/{gauge.pk}/"
    read = {"If-Match": client.get(address)["ETag"]}
    assert client.patch(address, {"tied_sites": ["TR-1"]}, headers=read).status_code == 200
    assert client.patch(address, {"tied_sites": []}, headers=read).status_code == 409
    assert list(gauge.tied_sites.all()) == [site]


def test_the_page_signs_only_the_visit_that_it_showed(pages, api, engineer, inspector, submitted):
    client, address = pages(engineer), submitted.get_absolute_url()
    shown = {"seen": client.get(address).context["seen"]}
    change = {"site": "TR-1", "date": "2026-10-19", "base_version": submitted.version}
    assert api(inspector).put(f"/api/v1/inspections/{submitted.uuid}/", change).status_code == 200
    assert (
        "Someone else changed"
        in client.post(f"{address}send-back/", shown | {"comment": "No"}).text
    )
    again = client.post(f"{address}check/", shown, follow=True)
    assert "changed after you opened it" in again.text
    assert Inspection.objects.get().status == "submitted"
    client.post(f"{address}check/", {"seen": again.context["seen"]})
    assert Inspection.objects.get().is_checked


def test_a_visit_that_is_sent_back_during_a_sweep_hides_no_storm(
    old_site, clock, read, send_visit, sweep_on, engineer, monkeypatch
):
    clock("2025-07-10 12:00")
    read("2025-07-09", 300)
    visit, open_tasks = send_visit(day=old_site.office.regional.today()), task_rules.open_tasks

    def open_then_send_back(*given):
        open_tasks(*given)
        review.send_back(engineer, visit, comment="Wrong site")

    with monkeypatch.context() as patch:
        patch.setattr(task_rules, "open_tasks", open_then_send_back)
        sweep_on("2025-07-10")
    sweep_on("2025-07-10")
    assert Task.objects.open().filter(reason="rain").exists()
