"""The one place that writes a site's condition and rank."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.history import BATCH_SIZE, save_many_as
from inspections.models import Inspection, Rating
from inspections.visits.ranking import Standing, suggested_rank
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.writing import editing


class RatedVisit(NamedTuple):
    pk: int
    date: date
    conditions: dict[str, int]
    adequacy: str


def rated_visits(visits: QuerySet[Inspection]) -> dict[int, list[RatedVisit]]:
    """Read each site's visits among `visits`, oldest first, in one query."""
    ordered: Any = visits
    columns = ("site_id", "pk", "date", "adequacy", "ratings__part", "ratings__condition")
    by_site: dict[int, list[RatedVisit]] = defaultdict(list)
    for site, pk, day, adequacy, part, condition in ordered.oldest_first().values_list(*columns):
        if not by_site[site] or by_site[site][-1].pk != pk:
            by_site[site].append(RatedVisit(pk, day, {}, adequacy))
        if condition:
            by_site[site][-1].conditions[part] = condition
    return by_site


def standing_after(visits: Iterable[RatedVisit]) -> Standing:
    standing = Standing()
    for visit in visits:
        standing.add(visit.date, visit.conditions, visit.adequacy)
    return standing


def parts_removed_by(countermeasures: Iterable[Countermeasure], day: date) -> set[str]:
    return {each.part.key for each in countermeasures if each.removed_on and each.removed_on <= day}


def condition_now(standing: Standing, countermeasures: Iterable[Countermeasure]) -> int | None:
    return standing.condition(parts_removed_by(countermeasures, date.max))


def latest_ratings(sites: Sequence[int] | QuerySet[Site]) -> dict[int, dict[str, Rating]]:
    """Find by site and part the checked rating that is in force."""
    visits = Inspection.objects.in_force().filter(site__in=sites).oldest_first()
    order = {pk: index for index, pk in enumerate(visits.values_list("pk", flat=True))}
    ratings = Rating.objects.filter(inspection__in=visits).exclude(condition=None)
    ratings = ratings.select_related("inspection").defer(
        "inspection__signed", "inspection__plan_sketch", "inspection__section_sketch"
    )
    latest: dict[int, dict[str, Rating]] = defaultdict(dict)
    for rating in sorted(ratings, key=lambda rating: order.get(rating.inspection_id, 0)):
        latest[rating.inspection.site_id][rating.part] = rating
    return latest


def update_ranks(site_ids: Sequence[int], actor: Person | None, **_signal: Any) -> None:
    """Bring sites up to date with their checked visits. A rank that was set by hand stays."""
    for start in range(0, len(site_ids), BATCH_SIZE):
        batch = site_ids[start : start + BATCH_SIZE]
        visits = rated_visits(Inspection.objects.in_force().filter(site__in=batch))
        removed = defaultdict(list)
        for gone in Countermeasure.objects.filter(site__in=batch).exclude(removed_on=None):
            removed[gone.site_id].append(gone)
        changed = []
        ranked = Site.objects.filter(pk__in=batch).exclude(rank="", rated_on=None)
        for site in Site.objects.filter(pk__in=list(visits)) | ranked:
            standing = standing_after(visits[site.pk])
            condition = condition_now(standing, removed[site.pk])
            rank = site.rank if site.rank_set_on else suggested_rank(condition, site.consequence)
            if (site.condition, site.rated_on, site.rank) != (condition, standing.rated_on, rank):
                site.condition, site.rated_on, site.rank = condition, standing.rated_on, rank
                changed.append(site)
        save_many_as(changed, actor, fields=["condition", "rated_on", "rank"])


def set_rank(actor: Person | None, site: Site, rank: str, reason: str) -> Site:
    """Overrule the suggested rank until the next checked visit. No rank restores the suggestion."""
    with editing(actor, site, Role.ENGINEER):
        if rank and not reason.strip():
            raise ValidationError({"reason": _("Say why the rank differs from the suggested one.")})
        site.rank = rank or suggested_rank(site.condition, site.consequence)
        today = site.office.regional.today()
        site.rank_reason, site.rank_set_on = (reason, today) if rank else ("", None)
    return site


def save_imported_ranks(actor: Person | None, ranks: dict[Site, str], reason: str) -> None:
    """Ranks of an old sheet 4. Like one set by hand, each holds until the next checked visit."""
    for site, rank in ranks.items():
        require(actor, Role.MANAGER, site.office)
        site.rank, site.rank_reason = rank, _("Imported from an old sheet 4.")
        site.rank_set_on = site.office.regional.today()
    save_many_as(list(ranks), actor, reason, fields=["rank", "rank_reason", "rank_set_on"])
