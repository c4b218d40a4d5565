"""MBTiles and GIS files, turned into the files that the maps are served from."""

import io
import json
import math
import sqlite3
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import closing
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.html import strip_tags
from django.utils.translation import gettext as _

from common.tables import gis, limits
from common.tables.gis_formats import GEOPACKAGE_SIGNATURE, format_of
from common.tables.json_records import field_text
from common.tables.questions import Answers

MOST_TILES = 50_000
MOST_TILE_BYTES = 2 * 2**20
MOST_PACKED_BYTES = 200 * 2**20  # MBTiles may store one picture for many tiles.
MOST_ZOOM = 24
MOST_STEPS = 20_000_000  # Of SQLite's, since a file's `tiles` may be a view of any cost.
MOST_POINTS = 300_000
MOST_SHAPES = 20_000
PICTURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"RIFF": "image/webp"}


class Read(NamedTuple):
    content: bytes
    bounds: list[float]
    summary: str
    zooms: list[int] | None = None
    credit: str = ""


def picture_type(tile: bytes) -> str:
    return next((kind for start, kind in PICTURES.items() if tile.startswith(start)), "")


def read_mbtiles(content: bytes, answers: Answers) -> Read:
    limits.check_file_size(len(content))
    refusal = _("This is no MBTiles file, or it is damaged or cut short.")
    if not content.startswith(GEOPACKAGE_SIGNATURE):
        raise ValidationError(refusal)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tiles")
        path.write_bytes(content)
        try:
            with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
                database.set_progress_handler(lambda: 1, MOST_STEPS)
                database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MOST_TILE_BYTES)
                database.execute("PRAGMA trusted_schema = OFF")
                return _packed(database)
        except sqlite3.Error as error:
            raise ValidationError(refusal) from error


def _tiles(
    database: sqlite3.Connection, is_from_south: bool
) -> Iterator[tuple[int, int, int, bytes]]:
    """Yield each tile's zoom, column, row from the north, and picture."""
    query = "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles"
    for count, (z, x, y, tile) in enumerate(database.execute(query), 1):
        if count > MOST_TILES:
            message = _("A base map may have %(most)s tiles. Leave out its closest zoom.")
            raise ValidationError(message % {"most": f"{MOST_TILES:,}"})
        are_whole = all(isinstance(each, int) for each in (z, x, y))
        if not (are_whole and 0 <= z <= MOST_ZOOM and 0 <= x < 2**z and 0 <= y < 2**z):
            raise ValidationError(_("A tile lies outside the world. Make the file in EPSG:3857."))
        if not isinstance(tile, bytes) or not picture_type(tile):
            message = _("The tiles are not pictures. Make raster MBTiles, of PNG, JPEG or WebP.")
            raise ValidationError(message)
        yield z, x, 2**z - 1 - y if is_from_south else y, tile


def _corner(z: int, x: int, y: int) -> list[float]:
    latitude = math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / 2**z))))
    return [round(x / 2**z * 360 - 180, 6), round(latitude, 6)]


def _packed(database: sqlite3.Connection) -> Read:
    about = dict(database.execute("SELECT name, value FROM metadata LIMIT 100"))
    buffer, places = io.BytesIO(), set[tuple[int, int, int]]()
    with zipfile.ZipFile(buffer, "w") as archive:
        for z, x, y, tile in _tiles(database, about.get("scheme") != "xyz"):
            if (z, x, y) not in places:
                archive.writestr(zipfile.ZipInfo(f"{z}/{x}/{y}"), tile)
                places.add((z, x, y))
            if buffer.tell() > MOST_PACKED_BYTES:
                message = _("The file unpacks to more than %(limit)s MB.")
                raise limits.too_large(message, MOST_PACKED_BYTES >> 20)
    if not places:
        raise ValidationError(_("The file has no tiles."))
    least, most = min(places)[0], max(places)[0]
    _zooms, xs, ys = zip(*(place for place in places if place[0] == most), strict=True)
    bounds = _corner(most, min(xs), max(ys) + 1) + _corner(most, max(xs) + 1, min(ys))
    summary = _("Tiles: %(count)d, at zooms %(least)d to %(most)d.")
    summary %= {"count": len(places), "least": least, "most": most}
    credit = _line(unescape(strip_tags(str(about.get("attribution") or "")[:1000])))
    return Read(buffer.getvalue(), bounds, summary, [least, most], credit)


def _line(text: str) -> str:
    return " ".join(text.replace("\0", "").split())[:200]


def _labels(frame: Any) -> list[str]:
    """Label each shape with its name, or else with its first field of text."""
    fields = frame.drop(columns=[frame.geometry.name, *gis.DRIVERS_FIELDS], errors="ignore")
    texts = [key for key in fields if any(isinstance(c, str) and c for c in fields[key])]
    texts.sort(key=lambda key: "name" not in str(key).lower())
    cells = fields[texts[0]].fillna("") if texts else [""] * len(frame)
    return [_line(field_text(cell)) for cell in cells]


def read_shapes(content: bytes, answers: Answers) -> Read:
    """Read every shape of a GIS file, or those of the layer that the answer `sheet` names."""
    import numpy as np
    import shapely

    if format_of(content) in ("", "json"):
        message = _(
            "This is no GIS file. Give GeoJSON, GeoPackage, a zipped shapefile, KML or GPX."
        )
        raise ValidationError(message)
    layers = gis.read_layers(content, answers)
    if len(layers) > 1:
        choices = {"all": _("All")} | {layer.name: layer.name for layer in layers}
        name = answers.ask("sheet", _("Which layer is to be shown?"), choices, is_needed=False)
        if name and name not in choices:
            message = _("There is no layer “%(name)s”. There are: %(names)s.")
            raise ValidationError(message % {"name": name, "names": ", ".join(choices)})
        layers = [layer for layer in layers if layer.name == name] or layers
    answers.settle()
    labelled = [
        (shape, label)
        for layer in layers
        for shape, label in zip(layer.frame.geometry, _labels(layer.frame), strict=True)
        if shape is not None and not shape.is_empty
    ]
    points = shapely.get_coordinates([shape for shape, _label in labelled])
    if len(labelled) > MOST_SHAPES or len(points) > MOST_POINTS:
        message = _(
            "A layer may have %(shapes)s shapes and %(points)s points. Clip or simplify it."
        )
        raise ValidationError(
            message % {"shapes": f"{MOST_SHAPES:,}", "points": f"{MOST_POINTS:,}"}
        )
    if not labelled:
        raise ValidationError(_("The file has no shapes."))
    if not (np.abs(points) <= [180, 90]).all():
        raise ValidationError(_("A shape lies outside the world. Check the coordinate system."))
    rounded = shapely.transform([shape for shape, _label in labelled], lambda xy: xy.round(6))
    features = [
        {"type": "Feature", "properties": {"label": label}, "geometry": shape.__geo_interface__}
        for shape, (_exact, label) in zip(rounded, labelled, strict=True)
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":"))
    bounds = [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]
    return Read(text.encode(), bounds, _("Shapes: %(count)d.") % {"count": len(features)})
