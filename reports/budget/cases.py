"""The sites that a programme speaks of one by one: the top ones, and the failed that wait."""

from collections.abc import Sequence

from common.history import batches
from inspections.models import Photo
from inspections.visits.choices import PhotoRole
from inventory.choices import Condition
from inventory.models import Site
from reports.budget.needs import Candidate, Needs, Picks, split
from reports.budget.outcome import Choice, Dossier, PutOff
from reports.register import from_paisa, location_text
from reports.risk.formulas import Effect
from reports.risk.record import read_seasons

LEAST_SHARE = 10  # Percent. Less in a year is no start.


def shares_within(paisa: int, room: Sequence[int]) -> tuple[int, ...]:
    """Spread a cost from the first year on, as early as each year's room allows.

    There are no shares where it can't be done, or would need none.
    """
    shares: list[int] = []
    for left in room:
        share = min(100 - sum(shares), 100 * left // max(1, paisa))
        if share < (1 if shares else LEAST_SHARE):
            return ()
        shares.append(share)
        if sum(shares) == 100:
            fits = all(map(int.__le__, split(paisa, tuple(shares)), room))
            return tuple(shares) if fits and len(shares) > 1 else ()
    return ()


def put_off(needs: Needs, picks: Picks, spreads: dict[int, tuple[int, ...]]) -> list[PutOff]:
    """List the failed sites that have no works in the first year, in order of priority."""
    lines = {plan.entry.site_id: index for index, (plan, _start) in enumerate(picks)}
    served = needs.under_way | {
        plan.entry.site_id for plan, start in picks if start == 0 or (plan.ordered_until and start)
    }
    waiting = [
        entry.site_id
        for entry in needs.entries
        if entry.exposure.condition == Condition.FAILED and entry.site_id not in served
    ]
    named = {
        pk: {"code": code, "name": name}
        for batch in batches(waiting)
        for pk, code, name in Site.objects.filter(pk__in=batch).values_list("pk", "code", "name")
    }
    return [
        PutOff(**named[pk], line=lines.get(pk), spread=spreads.get(lines.get(pk, -1), ()))
        for pk in waiting
    ]


def _choice(plan: Candidate) -> Choice:
    cost, effect = from_paisa(plan.entry.paisa or 0), plan.entry.effect or Effect()
    return Choice(title=plan.title, cost=cost, benefit=plan.benefit, effect=effect)


def dossiers(needs: Needs, picks: Picks) -> list[Dossier]:
    """Gather the facts of the first sites that have a plan, whether it is funded or not."""
    top = [plan for plan, _start in picks[: needs.settings.top_places]]
    sites = Site.objects.in_bulk([plan.entry.site_id for plan in top])
    seasons = read_seasons(needs.settings, {site.road_id for site in sites.values()})
    photos = Photo.objects.filter(inspection__is_superseded=False, is_set_aside=False)
    photos = photos.exclude(role__in=[PhotoRole.PLAN_SKETCH, PhotoRole.SECTION_SKETCH])
    newest = photos.order_by("-inspection__date", "pk").values_list("uuid", "inspection__date")
    found = []
    for index, plan in enumerate(top):
        site = sites[plan.entry.site_id]
        photo, taken_on = newest.filter(inspection__site=site).first() or (None, None)
        now, eventful, quiet = seasons[site.road_id]
        others = [e for e in needs.candidates[index].choices if e.plan_id != plan.plan_id]
        found.append(
            Dossier(
                line=index,
                name=site.name,
                location=location_text(site.from_m, site.until_m, site.side),
                position=str(site.position or ""),
                exposure=plan.entry.exposure,
                seasons=[[now], sorted(eventful), sorted(quiet)],
                plan=_choice(plan),
                others=list(map(_choice, others)),
                photo=photo,
                photo_date=taken_on,
            )
        )
    return found
