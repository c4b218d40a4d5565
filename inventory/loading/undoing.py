"""Undoing a load: delete what it added, and put back from the history what it changed."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import SET_NULL, FileField, Max, Model
from django.utils import timezone
from django.utils.translation import gettext as _

from common import lanes
from common.errors import ConflictError
from common.history import delete_many_as, name_of, record_name, save_many_as
from common.locks import lock, lock_offices
from inventory.access import require
from inventory.loading.footprints import entries_of, keys_in
from inventory.loading.kinds import kind_of
from inventory.models import FileImport, KmPost, Office, Person, Road, Site
from inventory.roads.alignment import Alignment
from inventory.roads.remeasuring import remeasure
from inventory.signals import file_loaded, load_undoing, sites_changed

Values = dict[str, Any]  # By the attribute names of their fields.


@lanes.long_write()
def check_undo(actor: Person, record: FileImport) -> None:
    """Refuse as `undo` would, and change nothing."""
    with transaction.atomic():
        Undo(actor, record).prepare()
        transaction.set_rollback(True)


@lanes.long_write()
def undo(actor: Person, record: FileImport) -> None:
    """Undo a load, or refuse and name the record that is in the way."""
    with transaction.atomic():
        undoing = Undo(actor, record)
        undoing.prepare()
        undoing.carry_out()
        record.state, record.footprint = FileImport.State.UNDONE, {}
        record.undone_by, record.undone_at = actor, timezone.now()
        record.save()
    for file in undoing.files:
        file.delete(save=False)
    file_loaded.send_robust(FileImport, offices=undoing.offices)


class Undo:
    """One undoing, in one transaction. The receivers of `load_undoing` get it.

    They take away what their app made of the load's records, and add to `afterwards` whatever
    must be worked out again once those are gone.
    """

    def __init__(self, actor: Person, record: FileImport) -> None:
        self.actor, self.record = actor, record
        self.reason = _("The load of %(file)s was undone.") % {"file": record}
        self.entries = entries_of(record)
        self.offices = [record.office] if record.office else self._offices_touched()
        self.afterwards: list[Callable[[], object]] = []
        self.files: list[Any] = []  # To delete after the commit.
        self._former: dict[Any, dict[int, Values]] = {}
        self._parts: list[Any] = []

    def added(self, model: type[Model]) -> Iterator[Sequence[int]]:
        """Yield the keys of the records that the load added, in batches."""
        return keys_in(self.entries[model]["added"] if model in self.entries else [])

    def changed(self, model: type[Model]) -> Iterator[Sequence[int]]:
        """Yield the keys of the records that the load saved again, in batches."""
        return keys_in(self.entries[model].get("changed", []) if model in self.entries else [])

    def _touched(self, model: Any, path: str) -> set[int]:
        rows = model._base_manager.order_by().values_list(path, flat=True).distinct()
        batches = [*self.added(model), *self.changed(model)]
        return {value for keys in batches for value in rows.filter(pk__in=keys)}

    def _offices_touched(self) -> list[Office]:
        owned = [model for model in self.entries if hasattr(model, "office_path")]
        keys = {key for model in owned for key in self._touched(model, model.office_path)}
        return list(Office.objects.filter(pk__in=keys))

    @property
    def _tracked(self) -> list[Any]:
        return [model for model in self.entries if hasattr(model, "history")]

    def prepare(self) -> None:
        """Lock, check that nothing later is in the way, and take away the load's by-products."""
        lock_offices(self.offices)
        lock(self.record)
        for office in self.offices:
            require(self.actor, kind_of(self.record).load_role, office)
        if not self.record.footprint:
            raise ConflictError(_("There is nothing to undo."))
        self._former = {model: dict(self._former_values(model)) for model in self._tracked}
        load_undoing.send(FileImport, undo=self)
        for model in self._tracked:
            self._detach(model)
        self._refuse_later_sites()
        for model in self._tracked:
            for keys in self.added(model):
                self._refuse_later_changes(model, keys, may_be_gone=True)
            for keys in self.changed(model):
                restored = [key for key in keys if key in self._former[model]]
                self._refuse_later_changes(model, restored, may_be_gone=False)

    def _former_values(self, model: Any) -> Iterator[tuple[int, Values]]:
        """Yield, for each record that the load changed, the values that it replaced."""
        entry = self.entries[model]
        first, last = entry["history"]
        fields = {field.attname: field for field in model._meta.concrete_fields}
        kept = {int(values["id"]): values for values in entry["former"]}
        for keys in self.changed(model):
            before, after = _states(model, keys, first), _states(model, keys, last)
            for key in keys:
                former = before.get(key, {}) | {
                    name: None if text is None else fields[name].to_python(text)
                    for name, text in kept.get(key, {}).items()
                    if name in fields
                }
                loaded = after.get(key, {})
                differing = {n: v for n, v in former.items() if n not in loaded or loaded[n] != v}
                if differing.keys() - {"id"}:
                    yield key, differing

    def _refuse_later_changes(self, model: Any, keys: Sequence[int], *, may_be_gone: bool) -> None:
        """Refuse if a record is not as the load left it. One that was changed back is."""
        last = self.entries[model]["history"][1]
        later = model.history.filter(id__in=keys, history_id__gt=last).order_by("history_id")
        latest = {row.id: row for row in later}
        loaded = _states(model, list(latest), last)
        for key, row in latest.items():
            if row.history_type == "-":
                if not may_be_gone:
                    raise _in_the_way(_("%(record)s (%(kind)s) was deleted later."), row.instance)
            elif key not in loaded or any(getattr(row, n) != v for n, v in loaded[key].items()):
                raise _in_the_way(_("%(record)s (%(kind)s) was changed later."), row.instance)

    def _detach(self, model: Any) -> None:
        """Free the added records of what points at them, or refuse if that is later work."""
        for relation in model._meta.get_fields(include_hidden=True):
            other = relation.related_model
            if relation.concrete or relation.many_to_many or hasattr(other, "instance_type"):
                continue
            name, own = relation.field.name, {key for keys in self.added(other) for key in keys}
            for keys in self.added(model):
                resting = other._base_manager.filter(**{f"{name}__in": keys}).order_by()
                if relation.on_delete is SET_NULL:
                    resting.update(**{name: None})
                elif later := set(resting.values_list("pk", flat=True)) - own:
                    raise _rests_on_it(resting.get(pk=min(later)))
                elif own and not hasattr(other, "history"):  # Parts, such as a visit's photos.
                    self._parts.append(resting)

    def _delete_parts(self, rows: Any) -> None:
        fields = rows.model._meta.concrete_fields
        if names := [field.name for field in fields if isinstance(field, FileField)]:
            self.files += [getattr(part, name) for part in rows for name in names]
        rows.delete()

    def _measured_roads(self) -> set[int]:
        roads = self._touched(KmPost, "road")
        for key, values in self._former.get(Road, {}).items():
            if values.keys() & {"centre_line", "start_m"}:
                roads.add(key)
        return roads

    def _renumber_the_rest(self, lines: dict[int, Alignment | None]) -> None:
        """Keep on the ground what the history does not put back, such as a later incident.

        Version 0.1.0 renumbered only sites, so after its load the rest is as it was before.
        """
        if any("digest" in entry for entry in self.record.footprint.values()):
            return
        for road in Road.objects.filter(pk__in=lines):
            if road.alignment and (former := lines[road.pk]):
                remeasure(self.actor, road, former, settled=self._former)

    def _refuse_later_sites(self) -> None:
        """Refuse if a site got its stations from the centre line or the posts that would go."""
        roads = self._measured_roads()
        if site := Site.objects.filter(road__in=roads, added_at__gt=self.record.saved_at).first():
            raise _rests_on_it(site)

    def carry_out(self) -> None:
        """Delete and restore, with a history row for each. Keys are checked at the commit."""
        sites = {key for keys in self.changed(Site) for key in keys}
        for model in self._tracked:
            if any(field.name == "site" for field in model._meta.concrete_fields):
                sites |= self._touched(model, "site")
        sites -= {None, *(key for keys in self.added(Site) for key in keys)}
        roads = Road.objects.filter(pk__in=self._measured_roads())
        lines = {road.pk: road.alignment for road in roads}
        for rows in self._parts:
            self._delete_parts(rows)
        for model in self._tracked:
            for keys in self.added(model):
                delete_many_as(model, keys, self.actor, self.reason)
        for model in self._tracked:
            for keys in self.changed(model):
                self._restore(model, keys)
        self._renumber_the_rest(lines)
        for step in self.afterwards:
            step()
        sites_changed.send(Site, site_ids=sorted(sites), actor=self.actor)

    def _restore(self, model: Any, keys: Sequence[int]) -> None:
        former, by_fields = self._former[model], defaultdict(list)
        for record in model._base_manager.filter(pk__in=former.keys() & keys):
            vars(record).update(former[record.pk])
            by_fields[frozenset(former[record.pk]) - {"id"}].append(record)
        for fields, records in by_fields.items():
            try:
                with transaction.atomic():
                    save_many_as(records, self.actor, self.reason, fields=fields)
            except IntegrityError as error:
                message = _("%(record)s (%(kind)s) would clash with a later record.")
                raise _in_the_way(message, next(filter(_clashes, records), records[0])) from error


def _states(model: Any, keys: Sequence[int], last: int) -> dict[int, Values]:
    """Read the records as they were when `last` was the newest row of their history."""
    rows = model.history.filter(id__in=keys, history_id__lte=last).order_by()
    newest = rows.values("id").annotate(newest=Max("history_id")).values("newest")
    names = [field.attname for field in model.history.model.tracked_fields]
    return {row["id"]: row for row in model.history.filter(history_id__in=newest).values(*names)}


def _clashes(record: Model) -> bool:
    try:
        record.validate_constraints()
    except ValidationError:
        return True
    return False


def _rests_on_it(record: Model) -> ConflictError:
    message = _("This can’t be undone, because a later %(kind)s rests on it: %(record)s.")
    return ConflictError(message % _naming(record), code="in_use")


def _in_the_way(cause: str, record: Model) -> ConflictError:
    refusal = _("This load can’t be undone.")
    return ConflictError(f"{refusal} {cause % _naming(record)}", code="changed")


def _naming(record: Model) -> dict[str, str]:
    name = record_name(record)
    if record._meta.auto_created:  # A tie between two records, such as a gauge and a site.
        name = ", ".join(str(getattr(record, field.name)) for field in record._meta.fields[1:])
    site = Site.objects.filter(pk=getattr(record, "site_id", None) or 0).first()
    if site and site.code not in name:
        name = f"{name}, {site.code}"
    return {"kind": name_of(record._meta), "record": name}
