"""The `basemap` and `layer` files. One with the name of an earlier one takes its place."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePath
from typing import Any
from uuid import uuid4

from django import forms
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import save_as
from common.tables.questions import Answers
from inventory.basemaps.reading import Read, read_mbtiles, read_shapes
from inventory.choices import Role
from inventory.loading.kinds import Kind, Load, Outcome, Report
from inventory.loading.undoing import Undo
from inventory.models import Office, OwnMap

NEAR_DEG = 0.2


class NameOption(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name"),
        max_length=80,
        required=False,
        help_text=gettext_lazy("If empty, the file’s name."),
    )


def _misses_the_roads(office: Office, bounds: list[float]) -> bool:
    west, south, east, north = bounds
    points = [point for road in office.roads.all() for point in road.centre_line or []]
    return bool(points) and not any(
        west - NEAR_DEG <= x <= east + NEAR_DEG and south - NEAR_DEG <= y <= north + NEAR_DEG
        for x, y in points
    )


def _check(kind: str, read: Callable[[bytes, Answers], Read], load: Load) -> Report:
    office, found = load.scope.office, read(load.content, load.answers)
    name = load.scope.options["name"] or PurePath(load.file_name).stem[:80] or kind
    named = {"office": office, "kind": kind, "name": name}
    own = OwnMap.objects.filter(**named).first() or OwnMap(**named)
    report, sha256 = Report(notes=[found.summary]), hashlib.sha256(found.content).hexdigest()
    if _misses_the_roads(office, found.bounds):
        report.warn([_("It lies far from every road of the office. Is it the right file?")])
    if own.sha256 == sha256:
        report.counts[Outcome.UNCHANGED] = 1
        return report
    report.counts[Outcome.CHANGED if own.pk else Outcome.NEW] = 1
    if own.pk:
        report.notes.append(_("It takes the place of “%(name)s”.") % {"name": name})
    own.sha256, own.bounds, own.zooms = sha256, found.bounds, found.zooms or []
    own.credit = found.credit or own.credit

    @contextmanager
    def storing() -> Iterator[None]:
        """Write the file. One that it replaces stays, for an undo."""
        own.file.save(str(uuid4()), ContentFile(found.content), save=False)
        try:
            yield
        finally:
            if not report.is_saved:
                own.file.delete(save=False)

    report.storing, report.overwritten = storing, [own]
    report.write = partial(save_as, own, load.scope.actor, load.reason)
    return report


def follow_undo(sender: Any, undo: Undo, **kwargs: Any) -> None:
    """Take away the files that the load brought."""
    for keys in (*undo.added(OwnMap), *undo.changed(OwnMap)):
        undo.files += [own.file for own in OwnMap.objects.filter(pk__in=keys)]


BASEMAP = Kind(
    name="basemap",
    label=gettext_lazy("Base map"),
    load=partial(_check, OwnMap.Kind.BASEMAP, read_mbtiles),
    load_role=Role.ENGINEER,
    load_options=NameOption,
    intro=gettext_lazy("Raster MBTiles, such as QGIS makes with “Generate XYZ tiles (MBTiles)”."),
)
LAYER = Kind(
    name="layer",
    label=gettext_lazy("GIS layer"),
    load=partial(_check, OwnMap.Kind.LAYER, read_shapes),
    load_role=Role.ENGINEER,
    load_options=NameOption,
    intro=gettext_lazy(
        "Points, lines or areas to show on the maps: GeoJSON, GeoPackage, a zipped shapefile, "
        "KML, KMZ or GPX."
    ),
)
