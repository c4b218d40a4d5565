"""Choosing two photos of a site to compare."""

from datetime import date

from inspections.visits.services import photos
from tests.builders import picture


def test_the_latest_repeat_is_offered_and_only_the_sites_own_photos_can_be_chosen(
    pages, viewer, inspector, send_visit, bare_site
):
    def add(visit, **labels):
        return photos.visit_photos.store(inspector, picture(), "a.jpg", inspection=visit, **labels)[
            0
        ]

    def page(**chosen):
        return pages(viewer).get("/sites/TR-1/photos/", chosen)

    may, october = send_visit(day=date(2026, 5, 1)), send_visit()
    first = add(may, part="gabion-wall")
    assert "It takes two photos" in page().text
    general, second = add(october), add(october, part="gabion-wall", caption="<b>Toe</b>")
    usual = page()
    assert (usual.context["before"].photo, usual.context["after"].photo) == (first, second)
    assert "<b>Toe" not in usual.text
    assert page(before=general.uuid).context["before"].photo == general
    assert "The same photo is on both sides" in page(before=second.uuid).text
    elsewhere = add(send_visit({"stream": 1}, at=bare_site))
    for wrong in (elsewhere.uuid, "1 or 1"):
        refusal = page(after=wrong).text
        assert "This site has no such photo" in refusal
        assert elsewhere.preview_url not in refusal
