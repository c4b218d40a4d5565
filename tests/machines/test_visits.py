"""Visits sent, edited from two phones, sent back, checked, revised and chosen, in any order."""

from dataclasses import dataclass, field
from datetime import date, time
from hashlib import sha256
from itertools import count
from uuid import uuid4

from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from common.errors import ConflictError
from inspections.models import Inspection, KeptCopy, Photo
from inspections.visits.services import review, visits
from inspections.visits.services.photos import visit_photos
from inventory.models import Site
from inventory.sites.services import save_site
from tests.builders import picture
from tests.machines.world import Machine, run

MATRIX = {  # docs/engineers.md, for conditions 1 to 5.
    "low": "DDCCB",
    "medium": "DDCBA",
    "high": "DCBAA",
}
PICK = st.integers(0, 11)
RATINGS = st.dictionaries(
    st.sampled_from(["gabion-wall", "cut-slope"]), st.integers(1, 5), min_size=1
)
PHOTO = st.sampled_from(["at once", "late", None])
WHEN = st.tuples(
    st.sampled_from([date(2026, 10, 20), date(2026, 5, 1)]),
    st.sampled_from([None, time(8), time(15)]),
)


@dataclass
class Version:
    """What a phone sent. Its description is its name."""

    when: tuple
    ratings: dict
    photos: dict = field(default_factory=dict)  # Digests, by UUID.


def pick(rows, index):
    return rows[index % len(rows)]


class Visits(Machine):
    def __init__(self, site, inspector, engineer):
        super().__init__()
        self.site, self.inspector, self.engineer = site, inspector, engineer
        self.consequence, self.ticks = "medium", count()
        self.sent = {}  # By name, each version that the office acknowledged, and its visit.
        self.phones = [{}, {}]  # By visit, the version number and the photos that each last saw.
        self.on_the_way, self.arrived = [], set()
        self.places = {}  # By visit: the date and time that it was handed in with, and its order.
        self.in_force = {}  # By visit, the version that was signed.
        self.visits = []

    def having(self, *statuses):
        return [each for each in self.visits if each.status in statuses]

    def send(self, phone, uuid, version, new_photo, is_submitted):
        name = f"Version {next(self.ticks)}"
        if new_photo:
            content, photo = picture(size=(8 + next(self.ticks), 8)), uuid4()
            version.photos[photo] = sha256(content).hexdigest()
            self.on_the_way.append((uuid, photo, content))
        values = dict(zip(("date", "time"), version.when, strict=True)) | {
            "description": name,
            "parts": [{"part": key, "condition": each} for key, each in version.ratings.items()],
            "listed_photos": list(version.photos),
        }
        base = self.phones[phone].get(uuid, (None,))[0]
        sheet = visits.Submission(
            uuid=uuid, site=self.site, values=values, is_submitted=is_submitted, base_version=base
        )
        try:
            visit = visits.store_visit(self.inspector, sheet)[0]
            self.phones[phone][uuid] = (visit.version, version.photos)
        except ConflictError as conflict:
            assert conflict.code in ("stale", "checked")  # noqa: PT017
        self.sent[name] = (uuid, version)
        if new_photo == "at once":
            self.deliver_a_photo(-1)

    @initialize(when=WHEN, ratings=RATINGS)
    def begin(self, when, ratings):
        self.submit((date(2026, 10, 20), time(8)), {"gabion-wall": 4}, None, waits=False)
        self.send(0, uuid4(), Version(when, ratings), "at once", True)

    @rule(when=WHEN, ratings=RATINGS, new_photo=PHOTO, waits=st.booleans())
    def submit(self, when, ratings, new_photo, waits):
        self.send(0, uuid4(), Version(when, ratings), new_photo, True)
        if not waits:
            self.look()
            self.check(-1)

    @rule(
        index=PICK,
        phone=st.integers(0, 1),
        when=st.none() | WHEN,
        ratings=RATINGS,
        new_photo=PHOTO,
        is_stale=st.booleans(),
        keeps_all=st.booleans(),
        is_draft=st.booleans(),
    )
    def edit(self, index, phone, when, ratings, new_photo, is_stale, keeps_all, is_draft):
        visit = pick(self.visits, index)
        if not is_stale:
            digests = self.sent[visit.description][1].photos.values()
            listed = dict(zip(visit.content.listed_photos, digests, strict=True))
            self.phones[phone][visit.uuid] = (visit.version, listed)
        photos = list(self.phones[phone].get(visit.uuid, (None, {}))[1].items())
        removed = photos.pop(0)[0] if photos and not keeps_all else None
        version = Version(when or (visit.date, visit.time), ratings, dict(photos))
        self.send(phone, visit.uuid, version, new_photo, not is_draft)
        if self.phones[phone].get(visit.uuid, (None, None))[1] is version.photos:
            for photo in Photo.objects.filter(uuid=removed, is_set_aside=False):
                visit_photos.remove(self.inspector, photo)

    @precondition(lambda self: self.on_the_way)
    @rule(index=PICK)
    def deliver_a_photo(self, index):
        visit, uuid, content = self.on_the_way.pop(index % len(self.on_the_way))
        owner = Inspection.objects.get(uuid=visit)
        visit_photos.store(self.inspector, content, "a.jpg", uuid=uuid, inspection=owner)
        self.arrived.add(sha256(content).hexdigest())

    @precondition(lambda self: self.having("submitted"))
    @rule(index=PICK)
    def send_back(self, index):
        review.send_back(self.engineer, pick(self.having("submitted"), index), comment="Again")

    @precondition(lambda self: self.having("draft", "returned"))
    @rule(index=PICK)
    def hand_in(self, index):
        visit = pick(self.having("draft", "returned"), index)
        sheet = {"uuid": visit.uuid, "site": self.site, "base_version": visit.version}
        visits.store_visit(self.inspector, visits.Submission(values={}, is_submitted=True, **sheet))

    @precondition(lambda self: self.having("submitted"))
    @rule(index=PICK)
    def check(self, index):
        visit = pick(self.having("submitted"), index)
        shown = review.outlook(visit)
        review.check_visit(self.engineer, visit)
        self.in_force.pop(visit.revision_of_id, None)
        self.in_force[visit.pk] = self.sent[visit.description][1]
        assert (shown.condition, shown.rank) == self.expected()

    def revisable(self):
        revised = {each.revision_of_id for each in self.visits}
        return [each for each in self.having("checked") if each.pk not in revised]

    @precondition(lambda self: self.revisable())
    @rule(index=PICK)
    def revise(self, index):
        review.revise(self.inspector, pick(self.revisable(), index))

    @precondition(lambda self: any(each.copies.all() for each in self.visits))
    @rule(index=PICK, adopt=st.booleans(), by_office=st.booleans())
    def choose(self, index, adopt, by_office):
        copy = pick(list(KeptCopy.objects.all()), index)
        adopt = adopt or copy.is_settled
        chooser = self.engineer if by_office else self.inspector
        chosen = review.settle_copy(chooser, copy, adopt=adopt, again=copy.is_settled)
        assert not adopt or chosen.description == copy.version.description

    @rule(consequence=st.sampled_from(list(MATRIX)))
    def change_the_consequence(self, consequence):
        save_site(None, self.site, {"consequence": consequence})
        self.consequence = consequence

    def place(self, visit):
        """Note a visit's order in its day, by the rule in docs/engineers.md."""
        when = (visit.date, visit.time)
        if self.places.get(visit.pk, (None,))[0] != when:
            self.places.pop(visit.pk, None)
        if visit.status != "submitted" or visit.pk in self.places:
            return
        same_day = [
            self.places[each.pk][1][1] if each.pk in self.places else each.time or time.min
            for each in self.having("submitted", "returned", "checked")
            if each.date == visit.date and each != visit
        ]
        order = (visit.date, visit.time or max(same_day, default=time.min), next(self.ticks))
        original = self.places.get(visit.revision_of_id)
        self.places[visit.pk] = original if original and original[0] == when else (when, order)

    def expected(self):
        latest = {}
        for pk in sorted(self.in_force, key=lambda pk: self.places[pk][1]):
            latest |= self.in_force[pk].ratings
        worst = max(latest.values(), default=None)
        return worst, MATRIX[self.consequence][worst - 1] if worst else ""

    def look(self):
        self.visits = list(
            Inspection.objects.order_by("pk").prefetch_related("ratings", "photos", "copies")
        )
        for visit in self.visits:
            self.place(visit)

    @invariant()
    def the_rank_is_the_matrix_on_the_latest_checked_ratings(self):
        self.look()
        assert Site.objects.values_list("condition", "rank").get() == self.expected()

    @invariant()
    def no_version_or_photo_is_gone(self):
        found = set()
        for visit in Inspection.objects.prefetch_related("ratings", "photos", "copies"):
            digests = {photo.uuid: photo.sha256 for photo in visit.photos.all()}
            for content in [visit.content, *(each.version for each in visit.copies.all())]:
                version = self.sent[content.description][1]
                found.add((visit.uuid, content.description))
                assert {each.part: each.condition for each in content.parts} == version.ratings
                assert (content.date, content.time) == version.when
                held = {digests[uuid] for uuid in content.listed_photos if uuid in digests}
                assert held == self.arrived.intersection(version.photos.values())
            own = self.arrived.intersection(self.sent[visit.description][1].photos.values())
            assert {photo.sha256 for photo in visit.shown_photos} == own
        assert found >= {(uuid, name) for name, (uuid, _version) in self.sent.items()}


def test_visits_in_any_order(site, inspector, engineer):
    run(lambda: Visits(Site.objects.get(pk=site.pk), inspector, engineer), examples=8, steps=25)
