"""The layers of a GIS file as a road's lines, or as tables."""

import warnings
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS

from common.geodesy import ask_crs, checked_position, to_degrees
from common.tables import limits
from common.tables.gis_formats import Layer, format_of, layers_of
from common.tables.html_text import is_html, read_html
from common.tables.json_records import field_text, parse_json, records_sheet
from common.tables.questions import Answers
from common.tables.sheets import Exact, Sheet, cell_text
from common.tables.spelling import squash

# Fields that the KML and GPX drivers add to every feature.
DRIVERS_FIELDS = {"tessellate", "extrude", "visibility", "altitudeMode", "drawOrder", "icon"}
# Where a placemark's balloon is, also after GDAL or ArcGIS has converted the KML.
DESCRIPTIONS = {"description", "descriptio", "desc", "popupinfo"}


def is_gis(content: bytes) -> bool:
    return bool(format_of(content))


def read_lines(
    content: bytes, answers: Answers, *, code: str = ""
) -> tuple[list[list[list[float]]], dict[str, str]]:
    """Every line of every layer, in the file's order, as longitudes and latitudes.

    Where features have this `code`, only they count, and the first one's fields come too.
    """
    import shapely

    layers: dict[str, list[list[list[float]]]] = {}
    fields: dict[str, str] = {}
    for name, frame, _has_html in read_layers(content, answers):
        if "code" in frame and (own := frame["code"].astype(str).str.lower() == code.lower()).any():
            frame = frame[own]
            first = frame.drop(columns=frame.geometry.name).iloc[0].dropna()
            fields = {str(key).lower(): cell_text(cell) for key, cell in first.items()}
        parts = shapely.get_parts(shapely.get_parts(frame.geometry.to_numpy()))
        found = [shapely.get_coordinates(p).tolist() for p in parts if p.geom_type == "LineString"]
        if found:
            layers.setdefault(name, []).extend(found)
    if len(layers) > 1:
        choices = {"all": _("All that hold lines")} | {name: name for name in layers}
        name = answers.ask("sheet", _("Which layer is the road?"), choices, is_needed=False)
        if name and name not in choices:
            message = _("There is no layer “%(name)s”. There are: %(names)s.")
            raise ValidationError(message % {"name": name, "names": ", ".join(layers)})
        layers = {name: layers[name]} if name in layers else layers
    lines = [line for found in layers.values() for line in found]
    for line in lines:
        for longitude, latitude in line:
            if checked_position(latitude, longitude) is None:
                raise ValidationError(_("A line has a point at 0, 0, which means no position."))
    return lines, fields


def read_features(content: bytes, answers: Answers) -> list[Sheet]:
    """Each layer as a table, with `latitude` and `longitude` from its shapes.

    A line counts as its first point, and an area as a point inside it. JSON records have no shapes.
    """
    import shapely

    if format_of(content) == "json":
        return [records_sheet(parse_json(content))]
    sheets = []
    for name, frame, has_html in read_layers(content, answers):
        shapes = frame.geometry.to_numpy()
        fields = frame.drop(columns=[frame.geometry.name, *DRIVERS_FIELDS], errors="ignore")
        fields = fields.astype(object).where(fields.notna(), "")
        columns = {str(key): [field_text(cell) for cell in fields[key]] for key in fields}
        _open_descriptions(columns, has_html)
        columns = {key: cells for key, cells in columns.items() if any(cells)}
        points = [
            None
            if shape is None or shape.is_empty
            else shapely.get_coordinates(shape.representative_point() if shape.area else shape)[0]
            for shape in shapes
        ]
        if any(point is not None for point in points):
            for key, axis in (("latitude", 1), ("longitude", 0)):
                own = next((each for each in columns if squash(each) == key), key)
                typed = columns.pop(own, [""] * len(points))
                columns[key] = [
                    text if point is None else Exact(f"{point[axis]:.8f}")
                    for point, text in zip(points, typed, strict=True)
                ]
        rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
        sheets.append(Sheet(name, rows, is_layer=True))
    return sheets


def _open_descriptions(columns: dict[str, list[str]], has_html: bool) -> None:
    """Turn HTML into plain text, and its tables into columns of their own.

    Unless the format `has_html`, a description is HTML only if it is a whole page or a table.
    """
    keys = {squash(key): key for key in columns}
    for key in [key for key in columns if key.lower() in DESCRIPTIONS]:
        cells = columns[key]
        for index, html in enumerate(cells):
            if not is_html(html, in_part=has_html):
                continue
            fields, text = read_html(html)
            title = columns[keys["name"]][index] if "name" in keys else ""
            lines = [line for line in text.splitlines() if not fields or line != title]
            cells[index] = ""
            for name, value in fields.items():
                own = keys.setdefault(squash(name), name)
                if own not in columns:
                    limits.check_extent(0, len(columns), len(columns) * len(cells))
                    columns[own] = [""] * len(cells)
                if own == key:
                    lines.append(value)
                elif not columns[own][index]:
                    columns[own][index] = value
                elif value and columns[own][index] != value:
                    lines.append(f"{name}: {value}")
            cells[index] = "\n".join(filter(None, lines))


def read_layers(content: bytes, answers: Answers) -> list[Layer]:
    """Each layer that has features, in WGS84. The answer `crs` overrides what the file declares."""
    limits.check_file_size(len(content))
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = [layer for layer in layers_of(content) if len(layer.frame)]
            limits.check_extent(sum(len(layer.frame) for layer in layers), 0, 0)
            return [layer._replace(frame=_in_degrees(layer.frame, answers)) for layer in layers]
    except ValidationError:
        raise
    except Exception as error:  # Each driver has its own errors for a damaged file.
        raise ValidationError(_("This GIS file is damaged or cut short.")) from error


def _in_degrees(frame: Any, answers: Answers) -> Any:
    import numpy as np
    import shapely

    shapes = shapely.force_2d(frame.geometry.to_numpy())
    points = shapely.get_coordinates(shapes)
    if not len(points):
        return frame
    crs: CRS | None = frame.crs
    if crs is not None and not (crs.is_projected or crs.is_geographic):
        crs = None
    is_grid = np.median(np.abs(points).max(axis=1)) > 1000
    if answers.given.get("crs") or (is_grid and (crs is None or crs.is_geographic)):
        crs = ask_crs(answers, *points[0])
        answers.settle()
    if crs is not None and crs != CRS(4326):
        positions = np.array(to_degrees(crs, points[:, 0].tolist(), points[:, 1].tolist(), answers))
        answers.settle()
        shapes = shapely.set_coordinates(shapes, positions[:, ::-1])
    return frame.set_geometry(list(shapes), crs=None).set_crs(4326, allow_override=True)
