"""A load saves what its preview showed, and loses no edit that was made meanwhile."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.models import RainReading
from inventory.loading import staging
from inventory.loading.kinds import loadable
from inventory.models import FileImport, Site
from inventory.people.services.people import save_office
from inventory.sites import services as sites
from inventory.sites.files import SiteLoader
from tests.inventory.loads import every_kind

NEW_SITE = "road,s_no,from\nTR,2,7+000\n"
DESCRIBED = "road,s_no,description\nTR,1,From the file\n"


@pytest.fixture
def preview(manager, office):
    def check(content, kind="sites", options=None):
        content = content.encode() if isinstance(content, str) else content
        record = staging.upload(manager, loadable()[kind], office, "a.csv", content, options or {})
        staging.read(manager, record)
        return FileImport.objects.get(pk=record.pk)

    return check


@pytest.fixture
def accept(manager, pages):
    """Press Accept on the page as it showed `record`, and say whether that saved it."""

    def press(record):
        sent = record.given | {"preview": record.findings["report"]["digest"], "accept": ""}
        reply = pages(manager).post(record.get_absolute_url(), sent, follow=True)
        record.refresh_from_db()
        assert record.is_draft == ("This is the new preview" in reply.text)
        return not record.is_draft

    return press


def test_a_site_added_after_the_preview_is_not_overwritten(site, inspector, preview, accept):
    record = preview(NEW_SITE)
    theirs = sites.save_site(inspector, Site(road=site.road, from_m=500, until_m=500))
    assert not accept(record)
    assert Site.objects.get(pk=theirs.pk).from_m == 500
    assert record.findings["report"]["rows"][0]["change"].startswith("from: 0+500 → 7+000")
    assert accept(record)
    assert Site.objects.get(pk=theirs.pk).from_m == 7000


def test_a_preview_that_a_colleague_renewed_is_not_the_one_accepted(site, manager, preview, accept):
    record = preview(DESCRIBED)
    sites.save_site(None, site, {"description": "Typed in"})
    staging.read(manager, FileImport.objects.get())
    assert not accept(record)


def test_the_page_sends_the_digest_of_what_it_shows(site, manager, pages, preview):
    record = preview(DESCRIBED)
    page = pages(manager).get(record.get_absolute_url()).text
    assert f'name="preview" value="{record.findings["report"]["digest"]}"' in page
    assert "Accept and load" in page


def test_a_long_file_is_held_to_its_preview_too(
    site, preview, pages, manager, run_jobs, monkeypatch
):
    record = preview(DESCRIBED)
    monkeypatch.setattr(staging, "LARGEST_AT_ONCE", 10)
    pages(manager).post(record.get_absolute_url(), {"accept": ""})
    sites.save_site(None, site, {"description": "Typed in"})
    run_jobs()
    assert Site.objects.get().description == "Typed in"
    assert "This is the new preview" in pages(manager).get(record.get_absolute_url()).text


def test_a_change_that_the_counts_do_not_show_is_noticed(office, load, preview, accept):
    rain = "gauge,date,rain_mm\n0927,2020-07-01,"
    load("gauges", "code,latitude,longitude\n0927,27.7,84.4\n")
    load("rainfall", rain + "12")
    record = preview(rain + "21", "rainfall")
    load("rainfall", rain + "15")
    assert not accept(record)
    assert RainReading.objects.get().rain_mm == 15


def test_an_edit_that_leaves_the_preview_true_is_kept(site, preview, accept):
    record = preview(DESCRIBED)
    sites.save_site(None, site, {"consequence": "high"})
    assert accept(record)
    assert Site.objects.values_list("consequence", "description").get() == ("high", "From the file")


@pytest.mark.usefixtures("in_process")
@pytest.mark.usefixtures("work_item")
def test_every_kind_is_saved_as_previewed_and_only_so(crack, manager, preview):
    for kind, content, options in every_kind(crack.office.regional.today()):
        first, second = (preview(content, kind, options) for _ in range(2))
        for record in (first, second):
            staging.read(manager, record, saves=True)
        assert (first.state, second.state) == ("saved", "draft"), kind
        assert "new preview" in second.findings["refusal"][0]


def test_a_renamed_office_still_takes_its_waiting_load(road, preview, accept):
    record = preview(NEW_SITE)
    save_office(None, road.office, {"name": "Chitwan"})
    assert accept(record)


@pytest.fixture
def while_checking(monkeypatch):
    """`while_checking(edit)` makes the edit when a load of sites has just checked its rows."""

    def plan(edit):
        edits = [edit]
        monkeypatch.setattr(SiteLoader, "finish", lambda loader: edits and edits.pop()())

    return plan


def test_an_edit_made_while_a_load_is_checked_stays(site, load, api, engineer, while_checking):
    address = f"/api/v1/sites/{site.uuid}/"
    while_checking(lambda: api(engineer).patch(address, {"consequence": "high", "side": "left"}))
    load("sites", "road,s_no,offset_m\nTR,1,50\n")
    loaded = Site.objects.get()
    assert (loaded.consequence, loaded.side, loaded.offset_m) == ("high", "left", 50)
    assert loaded.longitude < 84.5  # It was placed by the side that it has now.


def test_an_edit_made_while_an_accepted_load_is_checked_stops_it(
    site, preview, accept, while_checking
):
    record = preview(DESCRIBED)
    while_checking(lambda: sites.save_site(None, site, {"description": "Typed in"}))
    assert not accept(record)
    assert Site.objects.get().description == "Typed in"


def test_an_office_renamed_while_a_load_is_checked_gets_it(road, load, while_checking):
    while_checking(lambda: save_office(None, road.office, {"name": "Chitwan"}))
    load("sites", NEW_SITE, "--office=Bharatpur")
    assert FileImport.objects.get().office.name == "Chitwan"


def test_the_api_saves_only_the_preview_that_it_is_given(site, api, manager):
    def send(**fields):
        data = {"file": SimpleUploadedFile("a.csv", NEW_SITE.encode()), **fields}
        return api(manager).post("/api/v1/loads/sites/", data, format="multipart")

    seen = send(dry_run=True).json()["preview"]
    sites.save_site(None, Site(road=site.road, from_m=500, until_m=500))
    refused = send(preview=seen)
    assert (refused.status_code, refused.json()["counts"]) == (409, {"changed": 1})
    assert Site.objects.get(s_no=2).from_m == 500
    assert send(preview=refused.json()["preview"]).json()["is_saved"]
