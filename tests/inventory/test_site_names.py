from decimal import Decimal

import pytest
from django.core.management import call_command
from django.template.loader import render_to_string

from inventory.models import Site
from inventory.sites.services import save_site
from inventory.sites.snapshots import Heading

GROUND = {
    "name": "Tuin Khola",
    "slope_height_m": Decimal("42.5"),
    "slope_angle_deg": Decimal(55),
    "material": "weathered-rock",
}


def test_a_named_site_is_found_and_packed(site, inspector, pages, api):
    save_site(None, site, GROUND)
    assert pages(inspector).get("/search/?q=tuin").url == site.get_absolute_url()
    assert "Tuin Khola" in pages(inspector).get("/sites/").text
    assert api(inspector).get("/api/v1/sites/TR-1/").json()["name"] == "Tuin Khola"


def test_a_heading_that_was_stored_with_no_name_prints_none(site):
    def printed(heading):
        return render_to_string("inventory/sheet_heading.html", {"heading": heading, "is_full": 1})

    stored, before = Heading.of(site).model_dump(exclude=set(GROUND)), printed(Heading.of(site))
    save_site(None, site, GROUND)
    assert printed(Heading.model_validate(stored)) == before
    assert "(TR-1) Tuin Khola" in printed(Heading.of(site))
    assert "42.5 m, 55°, Weathered rock" in printed(Heading.of(site))


@pytest.mark.parametrize("extension", ["csv", "kml", "gpkg"])
def test_names_come_back_from_an_export(site, road, tmp_path, extension):
    save_site(None, site, GROUND)
    save_site(None, Site(road=road, from_m=4000))
    call_command("export", "sites", "--out", file := tmp_path / f"sites.{extension}")
    Site.objects.update(name="", slope_height_m=None, slope_angle_deg=None, material="")
    call_command("load", "sites", file)
    named, other = Site.objects.values(*GROUND)
    assert (named, other["name"]) == (GROUND, "")


def test_name_numbers_the_sites_only_where_nothing_else_does(road, load):
    load("sites", "road,Name,from\nTR,7,1+000\n")
    load("sites", "road,Site no,Name,from,Slope height (ft)\nTR,8,Jalbire,2+000,100\n")
    found = Site.objects.values_list("s_no", "name", "slope_height_m")
    assert list(found) == [(7, "", None), (8, "Jalbire", Decimal("30.48"))]
