"""Paper records from before Slopekeeper. They arrive checked, and marked as imported."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from common.history import BATCH_SIZE, save_many_as
from inspections.models import Inspection, Photo, Rating
from inspections.schedule.services.sweep import follow_visits
from inspections.visits.choices import Status
from inspections.visits.content import Signed
from inspections.visits.ranking import Standing, suggested_rank, worst_condition
from inspections.visits.services import ranks
from inventory.models import Person, Site
from inventory.sites.snapshots import Heading


@dataclass(frozen=True)
class PastVisit:
    visit: Inspection
    ratings: list[Rating]


def prepare_past_visits(ratings: dict[tuple[Site, date], list[Rating]]) -> list[PastVisit]:
    """Build unsaved visits, each with the condition and rank that its site had on that day."""
    days: dict[Site, list[date]] = defaultdict(list)
    for site, day in ratings:
        days[site].append(day)
    sites, prepared = list(days), []
    for start in range(0, len(sites), BATCH_SIZE):
        batch = sites[start : start + BATCH_SIZE]
        known = ranks.rated_visits(Inspection.objects.in_force().filter(site__in=batch))
        for site in batch:
            signed = Signed(heading=Heading.of(site)).model_dump(mode="json")
            standing, earlier = Standing(), known[site.pk]
            for day in sorted(days[site]):
                while earlier and earlier[0].date <= day:
                    standing.add(*earlier.pop(0)[1:])
                own = {each.part: each.condition for each in ratings[site, day] if each.condition}
                standing.add(day, own)
                overall = standing.condition(
                    ranks.parts_removed_by(site.countermeasures.all(), day)
                )
                visit = Inspection(
                    site=site,
                    date=day,
                    status=Status.CHECKED,
                    version=1,
                    is_imported=True,
                    checked_at=timezone.now(),
                    condition=worst_condition(own.values(), ""),
                    site_condition=overall,
                    rank=suggested_rank(overall, site.consequence),
                    signed=signed,
                )
                prepared.append(PastVisit(visit, ratings[site, day]))
    return prepared


def save_past_visits(actor: Person | None, past: Sequence[PastVisit], reason: str) -> None:
    """Save the visits and follow them up. The caller holds the lock and has checked the role."""
    save_many_as([each.visit for each in past], actor, reason)
    for each in past:
        for rating in each.ratings:
            rating.inspection = each.visit
    Rating.objects.bulk_create([rating for each in past for rating in each.ratings], BATCH_SIZE)
    latest = {each.visit.site: each.visit.date for each in past}
    for site, day in latest.items():
        if site.rank_set_on and day > site.rank_set_on:
            ranks.set_rank(actor, site, "", "")
    site_ids = [site.pk for site in latest]
    ranks.update_ranks(site_ids, actor)
    follow_visits(site_ids)


def save_past_photos(
    actor: Person | None, photos: Sequence[tuple[Inspection, Photo]], reason: str
) -> None:
    """Save visits that only hold photos, and count as no inspection, under the caller's lock."""
    visits = list({id(visit): visit for visit, _photo in photos}.values())
    for visit, photo in photos:
        visit.listed_photos.append(str(photo.uuid))
        visit.description = _("Old photos. No inspection is on record for this day.")
    save_many_as(visits, actor, reason)
    for visit, photo in photos:
        photo.inspection = visit
    Photo.objects.bulk_create([photo for _visit, photo in photos], BATCH_SIZE)
