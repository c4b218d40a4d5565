"""A road that is measured again. Along the test road, 0.01° is 1,108 m."""

import json
import re

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.core.validators import MaxValueValidator
from django.urls import reverse

from config.wiring import STATIONED
from design.calculations.freshness import Freshness
from design.calculations.models import Calculation, Feeder
from design.plans.services import approvals, plans
from design.plans.sheets import plan_context
from inspections.models import Gauge, Stretch, Task
from inventory.loading import undoing
from inventory.models import FileImport, KmPost, Road, Site
from inventory.roads import services as roads
from inventory.sites import services as sites
from inventory.stations import MAX_STATION_M
from maintenance.incidents.services import emergency_works
from maintenance.models import Incident

LATER = [[84.5, 27.71], [84.5, 27.8]]
FORM = {"from_m": "3+000", "consequence": "medium"}


def test_every_station_of_every_model_is_renumbered():
    found = {
        (model, field.name)
        for model in apps.get_models()
        for field in model._meta.concrete_fields
        if not hasattr(model, "instance_type")
        if (MaxValueValidator(MAX_STATION_M) in field.validators and field.name != "s_no")
        or re.search(r"station|chainage|(from|until|start|end)_m$", field.name)
    }
    measures = {(Road, "start_m"), (Road, "end_m"), (KmPost, "station_m")}
    signed = {(model, name) for model, name in found if name.startswith("signed_")}
    found -= {(Gauge, "bipad_station")}  # A weather station.
    following = {(k.model, name) for k in STATIONED for name in k.following}
    listed = {(k.model, name) for k in STATIONED for name in k.fields}
    assert found - measures - signed - following == listed


def test_all_stays_on_the_ground_when_the_line_starts_later(road, incident, engineer, plan_design):
    order = emergency_works.order_emergency_works(engineer, incident)
    stretch = Stretch.objects.create(road=road, from_m=0, until_m=2100, assignee=engineer)
    position = incident.position
    done = roads.change_road(engineer, road, {"centre_line": LATER})
    for each in (order, stretch, plan_design):
        each.refresh_from_db()
    incident = Incident.objects.get()
    assert (incident.station_m, order.from_m, plan_design.from_m) == (922, 892, 892)
    assert incident.position == pytest.approx(position, abs=1e-5)
    assert (stretch.from_m, stretch.until_m, order.title) == (0, 992, "Landslide at TR 0+922")
    assert "0+922" in Task.objects.get(reason="incident").causes.get().event.text
    assert len(done.moves) == 5
    assert (
        "These reach past an end of the new line, and stop there: Stretch, The engineer."
        in done.warnings
    )


def test_undoing_a_loaded_line_keeps_later_incidents_and_designs_on_the_ground(
    plan_design, engineer, load, make_incident
):
    load("road", json.dumps({"type": "LineString", "coordinates": LATER}), "--code=TR")
    make_incident(1000, road=Road.objects.get())
    undoing.undo(engineer, FileImport.objects.get())
    plan_design.refresh_from_db()
    assert (Site.objects.get().from_m, plan_design.from_m) == (2000, 2000)
    assert Incident.objects.get().station_m == 2108


def test_a_signed_plan_prints_the_same_and_its_copy_is_on_the_ground(road, plan_design, engineer):
    def printed():
        plan.refresh_from_db()
        context = plan_context(plan, list(plan.designs.all()))
        return context["layouts"][0]["drawings"], [str(line.design) for line in context["lines"]]

    plan = approvals.approve_plan(None, plan_design.plan, reason="A test")
    before = printed()
    roads.save_road(None, road, {"start_m": 500})
    roads.save_road(None, road, {"centre_line": road.centre_line[::-1]})
    assert printed() == before
    assert plans.copy_plan(engineer, plan).designs.get().from_m == 500 + 11_082 - 2060


def test_a_mistyped_post_is_previewed_with_a_warning(site, engineer, pages):
    client, address = pages(engineer), reverse("add-post", args=["TR"])
    typed = {"station_m": "1+000", "latitude": 27.79, "longitude": 84.5}
    reply = client.post(address, typed)
    assert "From 0+000 to 1+000 the line is 10.0 km long" in reply.text
    assert "length changes from 11.1 km to 2.1 km" in reply.text
    typed |= {"station_m": "10+000", "previewed": reply.context["preview"].digest}
    mended = client.post(address, typed).context["preview"]
    assert (mended.warnings, KmPost.objects.count(), Site.objects.get().from_m) == ([], 0, 2000)
    client.post(address, typed | {"previewed": mended.digest})
    assert Site.objects.get().from_m == 2005  # 2,000 × 10,000 ÷ 9,974.
    address = reverse("delete-post", args=[KmPost.objects.get().pk])
    assert client.post(address).status_code == 200
    client.post(address, {"previewed": client.get(address).context["preview"].digest})
    assert Site.objects.get().from_m == 2000


def test_a_first_station_is_previewed_and_a_new_name_is_not(site, engineer, pages, api):
    client, address = pages(engineer), reverse("edit-road", args=["TR"])
    assert client.post(address, {"name": "New", "start_m": "0+000"}).status_code == 302
    assert "change by up to 5.0 km" in client.post(address, {"name": "N", "start_m": "5+000"}).text
    preview = reverse("api:road-preview", args=["TR"])
    reply = api(engineer).post(preview, {"start_m": 100}, format="json").json()
    assert reply["moves"] == ["TR-1: 2+000 – 2+060 → 2+100 – 2+160 (+100 m)"]
    post = {"station_m": 1000, "latitude": 27.79, "longitude": 84.5}
    assert api(engineer).post(preview, {"add_posts": [post]}, format="json").json()["warnings"]
    assert api(engineer).post(preview, {"remove_posts": [7]}, format="json").status_code == 400
    assert (Site.objects.get().from_m, KmPost.objects.count()) == (2000, 0)


def test_a_load_warns_and_an_old_sites_file_does_not_move_the_sites_back(site, load, capsys):
    load("km-posts", "road,station,latitude,longitude\nTR,1+000,27.79,84.5\n", "--dry-run")
    assert "Is a km post mistyped?" in "".join(capsys.readouterr())
    load("road", json.dumps({"type": "LineString", "coordinates": LATER}), "--code=TR")
    with pytest.raises(CommandError, match=r"the same spot is now 0\+892"):
        load("sites", "road,s_no,from,until\nTR,1,2+000,2+060\n")
    load("sites", "road,s_no,from,latitude,longitude\nTR,2,3+000,27.75,84.5\n")
    assert "disagree: TR-2." in "".join(capsys.readouterr())


def test_a_line_that_ends_short_of_a_site_is_refused(site, road, make_incident):
    short, position = [[84.5, 27.7], [84.5, 27.715]], make_incident(9000).position
    with pytest.raises(ValidationError, match="ends 338 m short of TR-1"):
        roads.save_road(None, road, {"centre_line": short})
    sites.retire_site(None, site, "Handed over")
    roads.save_road(None, road, {"centre_line": short})
    assert (Incident.objects.get().position, Site.objects.get().position) == (
        position,
        site.position,
    )


def test_a_station_and_a_marker_do_not_disagree_in_silence(road, engineer, pages):
    client, typed = pages(engineer), FORM | {"road": road.pk, "latitude": 27.74, "longitude": 84.5}
    assert "lies beside 4+433" in client.post("/sites/add/", typed).text
    assert not Site.objects.exists()
    assert (
        "lies beside" in client.post("/sites/add/", typed | {"keeps_both": "on"}, follow=True).text
    )
    far_up_the_slope = typed | {"from_m": "4+200", "longitude": 84.508}
    assert "lies beside" not in client.post("/sites/add/", far_up_the_slope, follow=True).text


def test_a_corrected_station_takes_the_marker_and_a_points_end_along(road, engineer, pages):
    site = sites.save_site(None, Site(road=road, latitude=27.74, longitude=84.5002, side="both"))
    assert site.has_own_position
    assert pages(engineer).get("/sites/TR-1/edit/").context["form"]["until_m"].value() is None
    sites.save_site(None, site, {"from_m": 5541})
    assert (site.until_m, site.latitude) == (5541, pytest.approx(27.75, abs=1e-5))


def test_a_calculation_stays_on_the_ground_and_still_feeds_the_next(road, site, calculation):
    Calculation.objects.update(from_m=2020)
    fed = Feeder(uuid=calculation.uuid, name="", method=calculation.method, from_m=2020)
    roads.change_road(None, road, {"centre_line": LATER})
    assert Calculation.objects.get().from_m == 2020 - 1108  # The line starts 0.01° further north.
    assert Freshness.of_site(site).successor(fed) == calculation
