"""Offering an office's own maps to the map script, and serving, changing and deleting them."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any
from zipfile import ZipFile

from django.core.files.storage import default_storage
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from inventory import writing
from inventory.basemaps.reading import picture_type
from inventory.choices import Role
from inventory.map_layers import MapLayer
from inventory.models import MapSettings, OwnMap, Person

COLOURS = ["#7b3294", "#a6611a", "#018571", "#c51b7d"]  # None is a rank's or a stream's.
ZOOMS_BELOW = 2  # A base map is still drawn this far out from its least zoom.
KEPT = {"Cache-Control": "private, max-age=86400"}  # An address changes with its file.


def online(person: Person) -> list[MapSettings]:
    return list(MapSettings.objects.visible_to(person).filter(uses_online_tiles=True))


def tile_layers(person: Person) -> list[MapLayer]:
    """Offer the online tiles, and over them the loaded base maps."""
    # Tile servers ask who calls. They are told this install's address, and never the page's.
    calling = {"referrerPolicy": "strict-origin"}
    layers = [
        MapLayer(
            "online", _("Online map"), "tiles", each.tile_address, True, each.tile_credit, calling
        )
        for each in online(person)
    ]
    for own in OwnMap.objects.visible_to(person).filter(kind=OwnMap.Kind.BASEMAP):
        (west, south, east, north), (least, most) = own.bounds, own.zooms
        first = reverse("api:ownmap-tile", args=[own.uuid, 0, 0, 0])
        options = {
            "bounds": [[south, west], [north, east]],
            "minZoom": max(least - ZOOMS_BELOW, 0),
            "minNativeZoom": least,
            "maxNativeZoom": most,
        }
        layers.append(_layer(own, "tiles", first.replace("/0/0/0/", "/{z}/{x}/{y}/"), options))
    return layers


def shape_layers(person: Person) -> list[MapLayer]:
    return [
        _layer(
            own,
            "shapes",
            reverse("api:ownmap-shapes", args=[own.uuid]),
            {"color": COLOURS[own.pk % len(COLOURS)], "weight": 2, "fillOpacity": 0.15},
        )
        for own in OwnMap.objects.visible_to(person).filter(kind=OwnMap.Kind.LAYER)
    ]


def _layer(own: OwnMap, kind: Any, address: str, options: dict[str, Any]) -> MapLayer:
    address += f"?v={own.sha256[:12]}"
    return MapLayer(str(own.uuid), own.name, kind, address, own.is_shown, own.credit, options)


def allow_online_tiles(get_response: Callable[[HttpRequest], Any]) -> Callable[[HttpRequest], Any]:
    """Middleware: let a page with a map show pictures from the `tile_origins` that it noted."""

    def middleware(request: HttpRequest) -> Any:
        response = get_response(request)
        if origins := getattr(request, "tile_origins", None):
            response._csp_update = {"img-src": origins}
        return response

    return middleware


@lru_cache(maxsize=4)
def _archive(name: str) -> ZipFile:
    """Keep a base map open, since a map asks for many tiles and the storage may be remote."""
    return ZipFile(default_storage.open(name))


def tile_response(own: OwnMap, z: int, x: int, y: int) -> HttpResponse:
    """Send a tile, or a 204 where the base map has none."""
    if own.kind != OwnMap.Kind.BASEMAP:
        raise Http404
    try:
        tile = _archive(own.file.name).read(f"{z}/{x}/{y}")
    except KeyError:
        return HttpResponse(status=204, headers=KEPT)
    except FileNotFoundError as error:
        raise Http404 from error
    return HttpResponse(tile, content_type=picture_type(tile), headers=KEPT)


def shapes_response(own: OwnMap) -> FileResponse:
    if own.kind != OwnMap.Kind.LAYER:
        raise Http404
    try:
        return FileResponse(own.file.open("rb"), content_type="application/geo+json", headers=KEPT)
    except FileNotFoundError as error:
        raise Http404 from error


def save_map(actor: Person | None, own: OwnMap, changes: writing.Changes) -> OwnMap:
    return writing.save(actor, own, Role.ENGINEER, changes)


@transaction.atomic
def delete_map(actor: Person | None, own: OwnMap) -> None:
    writing.delete(actor, own, Role.ENGINEER)
    _archive.cache_clear()
    transaction.on_commit(partial(default_storage.delete, own.file.name), robust=True)
