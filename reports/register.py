"""Reading the register in bulk, as plain values."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.db.models import BigIntegerField, F, FilteredRelation, Q, QuerySet
from django.db.models.functions import Cast, Round
from django.urls import reverse

from inventory.choices import Side
from inventory.models import Countermeasure, Office, Road, Site
from inventory.parts import Part
from inventory.stations import stretch_text
from reports.rendering.content import Link

ALONG_THE_ROAD = ("road__code", "from_m", "s_no")


def active_sites(office: Office, road: Road | None = None) -> QuerySet[Site]:
    sites = Site.objects.active().filter(road__in=office.roads.all())
    return sites.filter(road=road) if road else sites


def in_paisa(field: str) -> Cast:
    """Express an amount in paisa.

    Whole numbers add up exactly, where SQLite would add decimals as floats.
    """
    return Cast(Round(F(field) * 100), BigIntegerField())


def from_paisa(paisa: int) -> Decimal:
    return Decimal(paisa).scaleb(-2)


def with_plan(sites: QuerySet[Site]) -> QuerySet[Any]:
    """Adds `plan`, the current one, and `paisa`, its total. Both are null where there is none."""
    current = FilteredRelation("plans", condition=Q(plans__is_current=True))
    return sites.annotate(plan=current).annotate(paisa=in_paisa("plan__total"))


def standing_parts(site_ids: Sequence[int]) -> dict[int, list[Part]]:
    parts = defaultdict(list)
    standing = Countermeasure.objects.filter(site__in=site_ids, removed_on=None)
    for site_id, kind, number in standing.values_list("site", "kind", "number"):
        parts[site_id].append(Part(kind, number))
    return parts


def location_text(from_m: int, until_m: int, side: str, name: str = "") -> str:
    known = [name, stretch_text(from_m, until_m), side and str(Side(side).label).lower()]
    return ", ".join(filter(None, known))


def site_link(code: str, text: str = "") -> Link:
    return Link(text or code, reverse("site", args=[code]))
