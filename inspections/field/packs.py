"""What a phone takes into the field."""

from collections import defaultdict
from typing import Any

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.pages.date_inputs import picker_table
from common.wiring import wiring
from inspections.models import Inspection, PatrolPhoto, Photo, Rating, Task
from inspections.schedule.models.tasks import Reason
from inspections.visits.checklists import CONDITION_BY_ANSWER, checklist_rows
from inspections.visits.choices import CONDITION_MEANINGS, Adequacy, Answer, PhotoRole
from inspections.visits.models import TIME_IN_DAY
from inspections.visits.ranking import CONDITION_OF_WANTING_WORKS, RANKS
from inspections.visits.services import arrivals, ranks
from inspections.weather.panels import phone_session
from inventory.choices import Condition, Consequence, CountermeasureKind, Ground, Hazard, Role, Side
from inventory.models import Person, Road, Site
from inventory.parts import Part
from inventory.terrain.maps import packed_tiles

Json = dict[str, Any]
SITE_FIELDS = [
    *["uuid", "code", "s_no", "from_m", "until_m", "side", "offset_m", "latitude", "longitude"],
    *["hazards", "consequence", "name", "description", "condition", "rank"],
]
SKETCHES = ["plan_sketch", "section_sketch"]


def _options(choices: Any, **more: Any) -> list[Json]:
    return [
        {"value": value, "label": label} | {name: each.get(value) for name, each in more.items()}
        for value, label in choices.choices
    ]


def _road(road: Road) -> Json:
    office = road.office
    own = {name: getattr(road, name) for name in ("code", "name", "start_m", "end_m")}
    return own | {"office": office.name, "region": office.region, "time_zone": office.time_zone}


def _search_words() -> dict[str, list[str]]:
    """Name each hazard and kind of part in every language."""
    words = defaultdict(list)
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            for key, label in [*Hazard.choices, *CountermeasureKind.choices, *Ground.choices]:
                words[key].append(str(label))
    return words


def session(person: Person) -> Json:
    """Gather what the form needs whichever site is open: roads, checklists, choices and tables."""
    roads = Road.objects.visible_to(person, Role.INSPECTOR).select_related("office")
    uses_bikram_sambat = any(regional.uses_bikram_sambat for regional in person.regionals)
    return {
        "person": {
            "key": person.store_key,
            "name": str(person),
            "proof": arrivals.proof_of(person),
        },
        "may_load_for_others": bool(person.office_ids(Role.ENGINEER)),
        "now": timezone.now(),
        "clock_tolerance_s": arrivals.CLOCK_TOLERANCE.total_seconds(),
        "roads": [_road(road) for road in roads.defer("centre_line")],
        "checklists": {row["kind"]: row for row in checklist_rows()},
        "bikram_sambat": picker_table() if uses_bikram_sambat else None,
        "search_words": _search_words(),
        "ranks": RANKS,
        "rain": phone_session(person),
        "condition_of_wanting_works": CONDITION_OF_WANTING_WORKS,
        "choices": {
            "adequacies": _options(Adequacy),
            "answers": _options(Answer, condition=CONDITION_BY_ANSWER),
            "conditions": _options(Condition, meaning=CONDITION_MEANINGS),
            "consequences": _options(Consequence),
            "hazards": _options(Hazard),
            "kinds": _options(CountermeasureKind),
            "photo_roles": _options(PhotoRole),
            "reasons": _options(Reason),
            "sides": _options(Side),
        },
        "extras": {each.name: each.session(person) for each in wiring().FORM_EXTENSIONS},
    }


def _last_photos(visits: QuerySet[Inspection]) -> dict[int, dict[str, Json]]:
    """Find by site the photo to repeat: of each part by its key, and of the rest by role."""
    repeated = ~Q(part="") | Q(role__in=[PhotoRole.GENERAL, PhotoRole.ATTENTION])
    photos = Photo.objects.filter(repeated, inspection__in=visits, is_set_aside=False)
    rows = photos.order_by("inspection__date", "inspection", "-pk").values(
        *["part", "role", "uuid", "caption", "latitude", "longitude"],
        site=F("inspection__site"),
        date=F("inspection__date"),
    )
    by_site: dict[int, dict[str, Json]] = defaultdict(dict)
    for row in rows:
        photo: Json = dict(row)
        site, part, role = (photo.pop(name) for name in ("site", "part", "role"))
        by_site[site][part or role] = photo
    for latest in by_site.values():
        for photo in latest.values():
            photo["thumbnail"] = Photo(uuid=photo["uuid"]).thumbnail_url
    return by_site


def _last_patrol_photos(sites: QuerySet[Site]) -> dict[int, Json]:
    photos = PatrolPhoto.objects.filter(site__in=sites).order_by("patrol__started_at", "-pk")
    latest = dict(photos.values_list("site", "pk")).values()
    rows = PatrolPhoto.objects.filter(pk__in=list(latest)).select_related("patrol__road__office")
    return {
        each.site_id: {"uuid": each.uuid, "date": each.patrol.date, "thumbnail": each.thumbnail_url}
        for each in rows.defer("patrol__road__centre_line")
    }


def _last_visits(visits: Any) -> dict[int, Json]:
    """Find by site the latest value of each field that was filled in at all."""
    last: dict[int, Json] = defaultdict(dict)
    rows = visits.oldest_first().values("site", "date", "adequacy", *SKETCHES, at=TIME_IN_DAY)
    for row in rows.iterator():
        site = row.pop("site")
        last[site].pop("at", None)  # A time belongs to its own date.
        last[site] |= {name: value for name, value in row.items() if value}
    return last


def _parts(site: Site, ratings: dict[str, Rating], photos: dict[str, Json]) -> list[Json]:
    works = {each.part: each for each in site.standing_countermeasures}
    ground = [part for part in map(Part.from_key, ratings) if part.is_ground]
    rows = []
    for part in [*works, *ground]:
        work, rating = works.get(part), ratings.get(part.key)
        last = None
        if rating:
            last = rating.content.model_dump(exclude={"part", "is_as_last_time"})
            last |= {"date": rating.inspection.date, "photo": photos.get(part.key)}
        rows.append(
            {
                "id": work.uuid if work else part.key,
                "countermeasure": work.uuid if work else None,
                "part": part.key,
                "kind": part.kind,
                "label": part.label,
                "dimensions": work.dimensions if work else "",
                "last": last,
            }
        )
    return rows


def _tasks(person: Person, sites: QuerySet[Site]) -> dict[int, list[Json]]:
    by_site = defaultdict(list)
    for task in Task.objects.work_of(person).filter(site__in=sites).order_by("due"):
        facts = {"reason": task.get_reason_display(), "due": western_text(task.due)}
        text = _("%(reason)s, due %(due)s") % facts
        by_site[task.site_id].append({"reason": task.reason, "due": task.due, "text": text})
    return by_site


def pack(person: Person, sites: QuerySet[Site], roads: QuerySet[Road]) -> Json:
    """Pack `sites` with their last checked ratings, and the centre lines of `roads`."""
    visits = Inspection.objects.in_force().filter(site__in=sites)
    ratings = ranks.latest_ratings(sites)
    photos, last, tasks = _last_photos(visits), _last_visits(visits), _tasks(person, sites)
    from_the_road = _last_patrol_photos(sites)
    extras = {each.name: each.sites(person, sites) for each in wiring().FORM_EXTENSIONS}
    rows = sites.select_related("road").defer("road__centre_line")
    return {
        "packed_at": timezone.now(),
        "roads": [
            _road(road)
            | {"line": road.alignment.stationed_line() if road.alignment else []}
            | {"relief": packed_tiles(road)}
            for road in roads.select_related("office").prefetch_related("posts")
        ],
        "sites": [
            {name: getattr(site, name) for name in SITE_FIELDS}
            | {
                "road": site.road.code,
                "parts": _parts(site, ratings[site.pk], photos[site.pk]),
                "last": last[site.pk]
                | {
                    "photo": photos[site.pk].get(PhotoRole.GENERAL),
                    "attention_photo": photos[site.pk].get(PhotoRole.ATTENTION),
                    "patrol_photo": from_the_road.get(site.pk),
                },
                "tasks": tasks[site.pk],
                "extras": {name: each.get(site.pk) for name, each in extras.items()},
            }
            for site in rows.prefetch_related("countermeasures")
        ],
    }
