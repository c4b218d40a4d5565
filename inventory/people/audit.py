"""An office's audit log: the history of every kind of record that keeps one, newest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from common.history import Change, change_in, history_under, name_of
from common.pages.forms import DateInput
from common.pages.views import PAGE_SIZE
from inventory.models import Office, Person, Site

MOMENT = "%Y%m%d%H%M%S%f"


@dataclass(frozen=True, order=True)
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


def _newest(office: Office, given: dict[str, Any]) -> Iterator[tuple[Place, Any]]:
    for kind, model in kinds().items():
        if given["kind"] not in ("", kind):
            continue
        rows = _rows_of(model, office).select_related("history_user")
        if given["person"]:
            rows = rows.filter(history_user=given["person"])
        if given["until"] and 1900 < given["until"].year < 9999:
            midnight = datetime.combine(given["until"], time(), ZoneInfo(office.time_zone))
            rows = rows.filter(history_date__lt=midnight + timedelta(days=1))
        if after := given["after"]:
            rows = rows.filter(history_date__lte=after.when)
            if kind >= after.kind:
                shown = Q(history_id__gte=after.row_id) if kind == after.kind else Q()
                rows = rows.exclude(shown, history_date=after.when)
        for row in rows.order_by("-history_date", "-history_id")[: PAGE_SIZE + 1]:
            yield Place(row.history_date, kind, row.history_id), row


def page(office: Office, given: dict[str, Any]) -> tuple[list[Entry], Place | None]:
    """Find the entries that an `AuditFilter` asks for, and the `after` of the next page, if any."""
    found = sorted(_newest(office, given), key=lambda pair: pair[0], reverse=True)
    shown = found[:PAGE_SIZE]
    site_ids = [getattr(row, "site_id", None) for _place, row in shown]
    sites = Site.history.filter(id__in=filter(None, site_ids))  # A deleted one has its code, too.
    codes = dict(sites.order_by().values_list("id", "code").distinct())
    entries = [
        Entry(
            place.kind,
            capfirst(name_of(row.instance_type._meta)),
            codes.get(site_id or 0, ""),
            change_in(row),
        )
        for (place, row), site_id in zip(shown, site_ids, strict=True)
    ]
    return entries, shown[-1][0] if len(found) > PAGE_SIZE else None


def every_entry(office: Office, given: dict[str, Any]) -> Iterator[Entry]:
    """Yield what the filters show, on all of their pages."""
    entries, after = page(office, given | {"after": None})
    yield from entries
    while after:
        entries, after = page(office, given | {"after": after})
        yield from entries
