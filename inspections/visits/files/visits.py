"""The `inspections` table: a row for each part that a checked visit rated."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.columns import Cells, Column, Rewrite, Words
from common.tables.reading import Row
from common.tables.spelling import squash
from common.tables.values import parse_date, parse_whole_number, readings
from common.tables.writing import Export
from inspections.models import Inspection, Rating
from inspections.visits.services.past_records import prepare_past_visits, save_past_visits
from inspections.visits.services.visits import countermeasure_of
from inventory.choices import Condition
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.options import RoadOption
from inventory.loading.site_numbers import find_sites
from inventory.loading.tables import TableLoader
from inventory.models import Site
from inventory.parts import parse_part

GOOD_FIRST, GOOD_LAST = "1-is-good", "5-is-good"
CONDITION_WORDS = {
    Condition.GOOD: ["sound", "राम्रो"],
    Condition.MINOR: ["minor defects"],
    Condition.FAIR: ["ठीकै"],
    Condition.POOR: ["bad", "खराब"],
    Condition.FAILED: ["collapsed", "destroyed", "भत्किएको"],
}
_SCALE_TURNED = re.compile(
    r"5\W{0,3}(is )?(good|best|excellent|राम्रो)|1\W{0,3}(is )?(bad|worst|fail|poor)", re.I
)


class RatingScale(Words):
    """Becomes 1 (good) to 5 (failed). An office's own numbers may run the other way."""

    def rewriter(self, cells: Cells) -> Rewrite:
        rewrite = super().rewriter(cells)
        is_turned = False
        if any(map(readings, cells.texts)):
            is_ours = squash(cells.heading) == cells.column.name
            is_needed = not is_ours or any(map(_SCALE_TURNED.search, cells.remarks))
            question = _("Which way do the numbers under “%(heading)s” run?")
            choices = {
                GOOD_FIRST: _("1 is good, 5 is failed"),
                GOOD_LAST: _("5 is good, 1 is failed"),
            }
            answer = cells.answers.ask(
                "rating_scale", question % {"heading": cells.heading}, choices, is_needed=is_needed
            )
            is_turned = answer == GOOD_LAST

        def turn(text: str) -> str:
            key = rewrite(text)
            is_on_scale = key in set("12345") and Decimal(key) in readings(text).values()
            return str(6 - int(key)) if is_turned and is_on_scale else key

        return turn


COLUMNS = [
    columns.ROAD,
    columns.SITE,
    replace(columns.DATE, also=[*columns.DATE.also, "today", "start"]),  # As survey apps have it.
    replace(columns.PART, also=[*columns.PART.also, "implemented countermeasure"]),
    Column(
        "condition",
        is_required=True,
        also=["condition rate", "condition rating", "rating", "rate", "score", "grade", "अवस्था"],
        type=RatingScale(
            Condition.choices,
            {key: [*names, f"{key.value} {key.name}"] for key, names in CONDITION_WORDS.items()},
            keeps_unknown=True,
        ),
    ),
    columns.REMARKS,
    columns.LOCATION,
]


def parse_condition(text: str) -> int:
    if (condition := parse_whole_number(text)) in Condition.values:
        return condition
    raise ValidationError(_("“%(text)s” is not from 1 (good) to 5 (failed).") % {"text": text})


class VisitLoader(TableLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.ratings: dict[tuple[Site, date], list[Rating]] = defaultdict(list)

    @cached_property
    def signed(self) -> dict[tuple[int, date, str], list[tuple[int | None, str]]]:
        """The checked ratings by site, date and part, with those that revisions replaced."""
        ratings = self.scope.narrow(Rating.objects.all()).filter(inspection__status="checked")
        found = defaultdict(list)
        fields = ("inspection__site", "inspection__date", "part", "condition", "remarks")
        for site, day, part, condition, remarks in ratings.values_list(*fields).iterator():
            found[site, day, part].append((condition, remarks.strip()))
        return dict(found)

    def ask(self) -> None:
        find_sites(self)

    def check(self, row: Row) -> Outcome:
        site, day = self.site_of(row), row.required("date", parse_date)
        if day > site.office.regional.today():
            raise ValidationError({"date": _("%(date)s is in the future.") % {"date": day}})
        part = row.required("item", parse_part)
        rating = Rating(
            part=part.key,
            countermeasure=row.optional("item", lambda _text: countermeasure_of(site, part)),
            condition=row.required("condition", parse_condition),
            remarks=row.optional("remarks", str) or "",
        )
        rating.clean_fields(exclude=["inspection", "countermeasure"])
        what = f"{site}, {day}, {part.key}"
        if earlier := self.signed.get((site.pk, day, part.key)):
            if any(rating.condition == c and rating.remarks in ("", r) for c, r in earlier):
                return Outcome.UNCHANGED
            message = _("%(what)s is signed with another condition or remark. Revise that visit.")
            raise ValidationError(message % {"what": what})
        self.once((site.pk, day, part), row, what)
        self.ratings[site, day].append(rating)
        return Outcome.NEW

    def finish(self) -> None:
        self.past = prepare_past_visits(self.ratings)

    def save(self) -> None:
        save_past_visits(self.actor, self.past, self.reason)


def export_visits(scope: Scope) -> Export:
    visits = Inspection.objects.in_force().filter(site__in=scope.sites())
    ratings = Rating.objects.filter(inspection__in=visits).exclude(condition=None)
    first = ["inspection__site__road__code", "inspection__site__s_no", "inspection__date"]
    rows = ratings.order_by(*first, "pk").values_list(*first, "part", "condition", "remarks")
    return Export("inspections", [c.name for c in COLUMNS if not c.is_extra], rows.iterator())


KIND = Kind(
    name="inspections",
    label=gettext_lazy("Past inspections"),
    columns=COLUMNS,
    load=VisitLoader.run,
    load_options=RoadOption,
    questions={"rating_scale": [GOOD_FIRST, GOOD_LAST]},
    export=export_visits,
    export_options=RoadOption,
)
