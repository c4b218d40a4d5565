"""Comparing two photos of a site."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.calendars import western_text
from inspections.models import Inspection, Patrol, PatrolPhoto, Photo
from inspections.visits.choices import PhotoRole
from inventory.models import Site
from inventory.sites.finding import find_site


@dataclass(frozen=True)
class Shot:
    """A photo of a site, from a visit or a patrol."""

    photo: Photo | PatrolPhoto
    record: Inspection | Patrol
    subject: str  # A part or a role. A patrol sees what a general view does.
    label: str

    @property
    def date(self) -> date:
        return self.record.date


def shots_of(site: Site, most: int | None = None) -> list[Shot]:
    """List a site's photos, without sketches, from the newest back."""
    heavy = [f"inspection__{name}" for name in ("signed", "plan_sketch", "section_sketch")]
    of_visits = (
        Photo.objects.filter(
            inspection__site=site, inspection__is_superseded=False, is_set_aside=False
        )
        .exclude(role__in=[PhotoRole.PLAN_SKETCH, PhotoRole.SECTION_SKETCH])
        .select_related("inspection")
        .defer(*heavy)
        .order_by("-inspection__date", "-inspection", "pk")
    )
    of_patrols = (
        PatrolPhoto.objects.filter(site=site)
        .select_related("patrol__road__office")
        .defer("patrol__road__centre_line")
        .order_by("-patrol__started_at", "pk")
    )
    shots = [Shot(e, e.inspection, e.part or e.role, str(e)) for e in of_visits[:most]]
    shots += [
        Shot(each, each.patrol, PhotoRole.GENERAL, each.caption or gettext("Seen from the road"))
        for each in of_patrols[:most]
    ]
    return sorted(shots, key=lambda shot: shot.date, reverse=True)[:most]


def latest_repeat(shots: Sequence[Shot]) -> tuple[Shot, Shot]:
    """Pick the newest photo that repeats an earlier one, and that one; else the two newest."""
    newest: dict[str, Shot] = {}
    pairs: dict[str, tuple[Shot, Shot]] = {}
    for shot in shots:
        if newest.setdefault(shot.subject, shot).record != shot.record:
            pairs.setdefault(shot.subject, (shot, newest[shot.subject]))
    return next((pairs[each] for each in newest if each in pairs), (shots[1], shots[0]))


def _labels(shots: Iterable[Shot]) -> Iterator[str]:
    """Name photos by date and subject, and number those that would read alike."""
    seen: Counter[str] = Counter()
    for shot in shots:
        label = f"{western_text(shot.date)} · {Truncator(shot.label).chars(60)}"
        seen[label] += 1
        yield label if seen[label] == 1 else f"{label} ({seen[label]})"


class PairForm(forms.Form):
    before = forms.ChoiceField(label=_("Photo on the left"))
    after = forms.ChoiceField(label=_("Photo on the right"))

    def __init__(self, data: dict[str, str], photos: dict[str, Shot]) -> None:
        super().__init__(data)
        choices = list(zip(photos, _labels(photos.values()), strict=True))
        for field in self.fields.values():
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices
            field.error_messages["invalid_choice"] = _("This site has no such photo. Choose one.")


def compare_photos(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code)
    photos = {str(shot.photo.uuid): shot for shot in shots_of(site)}
    context: dict[str, Any] = {
        "site": site,
        "stylesheets": ["inspections/compare.css"],
        "scripts": ["inspections/compare.js"],
    }
    if len(photos) > 1:
        usual = zip(("before", "after"), latest_repeat(list(photos.values())), strict=True)
        chosen = {side: request.GET.get(side) or str(shot.photo.uuid) for side, shot in usual}
        context["form"] = form = PairForm(chosen, photos)
        if form.is_valid():
            context |= {side: photos[name] for side, name in chosen.items()}
            context["regional"] = site.office.regional
    return render(request, "inspections/compare_photos.html", context)
