"""The `inspections` table: a row for each part that a checked visit rated."""

from collections import defaultdict
from datetime import date
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.reading import Column, Row
from common.tables.values import parse_date, parse_whole_number
from common.tables.writing import Export
from inspections.models import Inspection, Rating
from inspections.services.past_records import prepare_past_visits, save_past_visits
from inspections.services.visits import countermeasure_of
from inventory.choices import Condition
from inventory.models import Site
from inventory.parts import parse_part
from inventory.transfer.kinds import Kind, Load, Outcome, Scope
from inventory.transfer.options import RoadOption
from inventory.transfer.tables import TableLoader

COLUMNS = [
    *(Column(name, is_required=True) for name in ["road", "s_no", "date", "item", "condition"]),
    Column("remarks"),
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
        columns = ("inspection__site", "inspection__date", "part", "condition", "remarks")
        for site, day, part, condition, remarks in ratings.values_list(*columns).iterator():
            found[site, day, part].append((condition, remarks.strip()))
        return dict(found)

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
    return Export("inspections", [column.name for column in COLUMNS], rows.iterator())


KIND = Kind(
    name="inspections",
    label=gettext_lazy("Past inspections"),
    columns=COLUMNS,
    load=VisitLoader.run,
    load_options=RoadOption,
    export=export_visits,
    export_options=RoadOption,
)
