"""An office's audit log: the history of every kind of record that keeps one, newest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from operator import attrgetter
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from common.history import Change, batches, changes_in, history_under, name_of
from common.pages.forms import DateInput
from common.pages.views import PAGE_SIZE
from inventory.models import Office, Person, Site

MOMENT = "%Y%m%d%H%M%S%f"


@dataclass(frozen=True, order=True, slots=True)
class Place:
    """Where a row stands in the log. A load writes many rows in the same moment."""

    when: datetime
    kind: str
    row_id: int

    def __str__(self) -> str:
        return f"{self.when.astimezone(UTC):{MOMENT}}-{self.kind}-{self.row_id}"


@dataclass(frozen=True)
class Entry:
    kind: str
    label: str
    site: str  # Its code, where the record belongs to one.
    change: Change


def kinds() -> dict[str, Any]:
    with_history = (model for model in apps.get_models() if hasattr(model, "history"))
    return {model._meta.label_lower: model for model in with_history}


class AuditFilter(forms.Form):
    person = forms.ModelChoiceField(
        Person.objects.none(), label=_("Done by"), required=False, empty_label=_("Anyone")
    )
    kind = forms.ChoiceField(label=_("Kind of record"), required=False)
    until = forms.DateField(label=_("On or before"), required=False, widget=DateInput())
    after = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, office: Office, data: Any) -> None:
        super().__init__(data)
        fields: Any = self.fields
        fields["person"].queryset = Person.objects.filter(memberships__office=office)
        named = [(key, capfirst(name_of(model._meta))) for key, model in kinds().items()]
        fields["kind"].choices = [("", _("All")), *sorted(named, key=lambda pair: pair[1])]

    def clean_after(self) -> Place | None:
        if not (given := self.cleaned_data["after"]):
            return None
        try:
            moment, kind, row_id = given.split("-")
            return Place(datetime.strptime(moment, MOMENT).replace(tzinfo=UTC), kind, int(row_id))
        except ValueError:
            raise ValidationError(_("This is no place in the log.")) from None


def _rows_of(model: Any, office: Office) -> Any:
    if model is Person:
        return Person.history_in(office.pk)
    return history_under(model, model.office_path, office.pk)


def _filtered(office: Office, given: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for kind, model in kinds().items():
        if given["kind"] not in ("", kind):
            continue
        rows = _rows_of(model, office)
        if given["person"]:
            rows = rows.filter(history_user=given["person"])
        if given["until"] and 1900 < given["until"].year < 9999:
            midnight = datetime.combine(given["until"], time(), ZoneInfo(office.time_zone))
            rows = rows.filter(history_date__lt=midnight + timedelta(days=1))
        yield kind, rows


def _newest(office: Office, given: dict[str, Any]) -> Iterator[Place]:
    for kind, rows in _filtered(office, given):
        if after := given["after"]:
            rows = rows.filter(history_date__lte=after.when)
            if kind >= after.kind:
                shown = Q(history_id__gte=after.row_id) if kind == after.kind else Q()
                rows = rows.exclude(shown, history_date=after.when)
        newest = rows.order_by("-history_date", "-history_id")[: PAGE_SIZE + 1]
        yield from _places(kind, newest)


def _places(kind: str, rows: Any) -> Iterator[Place]:
    return (Place(when, kind, key) for when, key in rows.values_list("history_date", "history_id"))


def _entries(places: Sequence[Place]) -> list[Entry]:
    """Read a batch of places."""
    found, models = {}, kinds()
    for kind in {place.kind for place in places}:
        keys = [place.row_id for place in places if place.kind == kind]
        rows = list(models[kind].history.filter(history_id__in=keys).select_related("history_user"))
        site_ids = [getattr(row, "site_id", None) or 0 for row in rows]
        sites = Site.history.filter(id__in={*site_ids} - {0})  # A deleted one has its code, too.
        codes = dict(sites.order_by().values_list("id", "code").distinct())
        label = capfirst(name_of(models[kind]._meta))
        for row, site_id, change in zip(rows, site_ids, changes_in(rows), strict=True):
            found[kind, row.history_id] = Entry(kind, label, codes.get(site_id, ""), change)
    return [found[place.kind, place.row_id] for place in places]


def page(office: Office, given: dict[str, Any]) -> tuple[list[Entry], Place | None]:
    """Find the entries that an `AuditFilter` asks for, and the `after` of the next page, if any."""
    found = sorted(_newest(office, given), reverse=True)
    shown = found[:PAGE_SIZE]
    return _entries(shown), shown[-1] if len(found) > PAGE_SIZE else None


def count(office: Office, given: dict[str, Any]) -> int:
    return sum(rows.count() for _kind, rows in _filtered(office, given))


def every_entry(office: Office, given: dict[str, Any]) -> Iterator[Entry]:
    """Yield what the filters show, on all of their pages."""
    places = (place for kind, rows in _filtered(office, given) for place in _places(kind, rows))
    for batch in batches(sorted(places, key=attrgetter("when", "kind", "row_id"), reverse=True)):
        yield from _entries(batch)
