"""Reading GIS files. GDAL is slow to import and large, so it is loaded on first use.

GDAL picks a driver by content, and some drivers open other files and addresses. So it is given
only files whose signature was checked, under names of our own, in an empty folder.
"""

import io
import json
import re
import sqlite3
import tempfile
import warnings
import zipfile
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from xml.parsers import expat

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS

from common.geodesy import ask_crs, checked_position, parse_crs, to_degrees
from common.tables import limits
from common.tables.grids import decode
from common.tables.questions import Answers
from common.tables.sheets import Exact, Sheet, cell_text
from common.tables.spelling import squash

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
GEOPACKAGE_SIGNATURE = b"SQLite format 3\0"
DEEPEST_NESTING = 60
# Fields that the KML and GPX drivers add to every feature.
DRIVERS_FIELDS = {"tessellate", "extrude", "visibility", "altitudeMode", "drawOrder", "icon"}
_XML_ROOT = re.compile(r"(?:<\?[^>]*>|<!--(?:(?!-->).)*-->|<!DOCTYPE[^>]*>|\s)*<(kml|gpx)\b", re.S)


class Layer(NamedTuple):
    name: str
    frame: Any  # A GeoDataFrame.


def file_content(path: Path) -> bytes:
    """The bytes of a file; of a bare shapefile, a zip of it and the files beside it."""
    limits.check_file_size(path.stat().st_size)
    content = path.read_bytes()
    if not content.startswith(SHAPEFILE_SIGNATURE):
        return content
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for part in path.parent.iterdir():
            if part.stem == path.stem and part.suffix.lower() in SHAPEFILE_PARTS:
                limits.check_file_size(part.stat().st_size)
                archive.write(part, part.name)
    return buffer.getvalue()


def _format(content: bytes) -> str:
    if content.startswith(GEOPACKAGE_SIGNATURE):
        return "gpkg"
    if content.startswith(SHAPEFILE_SIGNATURE):
        return "shp"
    if content.startswith(b"PK\x03\x04"):
        with limits.open_zip(content) as archive:
            is_workbook = {"xl/workbook.xml", "content.xml"} & set(archive.namelist())
        return "" if is_workbook else "zip"
    start = content[:4000].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if re.match(r'\{\s*"', start):
        return "geojson"
    return match[1] if (match := _XML_ROOT.match(start)) else ""


def is_gis(content: bytes) -> bool:
    return bool(_format(content))


def read_lines(
    content: bytes, answers: Answers, *, code: str = ""
) -> tuple[list[list[list[float]]], dict[str, str]]:
    """Every line of every layer, in the file's order, as longitudes and latitudes.

    Where features have this `code`, only they count, and the first one's fields come too.
    """
    import shapely

    layers: dict[str, list[list[list[float]]]] = {}
    fields: dict[str, str] = {}
    for name, frame in read_layers(content, answers):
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

    A line counts as its first point, and an area as a point inside it.
    """
    import shapely

    sheets = []
    for name, frame in read_layers(content, answers):
        shapes = frame.geometry.to_numpy()
        fields = frame.drop(columns=[frame.geometry.name, *DRIVERS_FIELDS], errors="ignore")
        fields = fields.astype(object).where(fields.notna(), "")
        columns = {str(key): [_field_text(cell) for cell in fields[key]] for key in fields}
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


def _field_text(value: Any) -> str:
    return ";".join(map(str, value)) if isinstance(value, list) else cell_text(value)


def read_layers(content: bytes, answers: Answers) -> list[Layer]:
    """Each layer that has features, in WGS84. The answer `crs` overrides what the file declares."""
    limits.check_file_size(len(content))
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = [layer for layer in _layers(content, "", is_packed=False) if len(layer.frame)]
            limits.check_extent(sum(len(layer.frame) for layer in layers), 0, 0)
            return [Layer(name, _in_degrees(frame, answers)) for name, frame in layers]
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
        positions = np.array(to_degrees(crs, points[:, 0].tolist(), points[:, 1].tolist()))
        shapes = shapely.set_coordinates(shapes, positions[:, ::-1])
    return frame.set_geometry(list(shapes), crs=None).set_crs(4326, allow_override=True)


def _layers(content: bytes, name: str, *, is_packed: bool) -> list[Layer]:
    match _format(content):
        case "geojson":
            return [Layer(name, _geojson(content))]
        case "gpkg":
            return _through_gdal({"layer.gpkg": content})
        case "kml" | "gpx" as format:
            return _through_gdal({f"layer.{format}": _checked_xml(content)})
        case "zip" if not is_packed:
            return _zipped(content)
        case "zip":
            raise ValidationError(_("The zip holds another zip. Unpack it first."))
        case "shp":
            raise ValidationError(_("A shapefile is several files. Zip them, and load the zip."))
    raise ValidationError(_("This is not GeoJSON, a GeoPackage, a shapefile, KML, KMZ or GPX."))


def _geojson(content: bytes) -> Any:
    import geopandas

    limits.check_extent(content.count(b'"Feature"'), 0, content.count(b"[") + content.count(b"{"))
    try:
        data = json.loads(decode(content))
    except RecursionError as error:
        raise _too_deep() from error
    except json.JSONDecodeError as error:
        message = _("This GeoJSON is damaged or cut short, at line %(line)d.")
        raise ValidationError(message % {"line": error.lineno}) from error
    if not {"features", "geometry", "geometries", "coordinates"} & data.keys():
        raise ValidationError(_("This JSON file is not GeoJSON."))
    if data["type"] == "FeatureCollection":
        features = data["features"]
    else:
        features = [data if data["type"] == "Feature" else {"geometry": data}]
    features = [
        {"geometry": each.get("geometry"), "properties": each.get("properties") or {}}
        for each in features
    ]
    fields = len({key for each in features for key in each["properties"]})
    limits.check_extent(len(features), fields, len(features) * fields)
    declared = (data.get("crs") or {}).get("properties", {}).get("name", "")
    code = re.search(r"(EPSG|ESRI)\W+(?:[\d.]+[:/])?(\d+)$", declared)
    return geopandas.GeoDataFrame.from_features(
        features,
        crs=parse_crs(f"{code[1]}:{code[2]}") if code else None,
        columns=None if features else ["geometry"],
    )


def _too_deep() -> ValidationError:
    return limits.too_large(_("The file is nested more than %(limit)s deep."), DEEPEST_NESTING)


def _checked_xml(content: bytes) -> bytes:
    """KML or GPX from its root element on, with no entities and no links to other files."""
    text = decode(content)
    if re.search("<!DOCTYPE|<!ENTITY", text):
        raise ValidationError(_("The file declares a document type, which KML and GPX never need."))
    root = _XML_ROOT.match(text)
    assert root
    text = text[root.start(1) - 1 :]
    depth = features = 0

    def start(tag: str, _attributes: dict[str, str]) -> None:
        nonlocal depth, features
        depth += 1
        features += tag in ("Placemark", "wpt", "trkpt", "rtept")
        limits.check_extent(features, 0, 0)
        if depth > DEEPEST_NESTING:
            raise _too_deep()

    def end(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(text, True)
    # The KML driver follows a style or a schema into another file. Only `#name` stays inside.
    text = re.sub(r"<((?:\w+:)?(?:styleUrl|href))\b[^<>]*(?<!/)>.*?</\1\s*>", "", text, flags=re.S)
    text = re.sub(r"""schemaUrl\s*=\s*(["'])[^#"']*""", r"schemaUrl=\1", text)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'.encode()


def _zipped(content: bytes) -> list[Layer]:
    layers: list[Layer] = []
    shapefiles: dict[PurePosixPath, dict[str, bytes]] = {}
    with limits.open_zip(content) as archive:
        for member in limits.files_in(archive):
            path = PurePosixPath(member.filename.lower())
            if path.suffix in SHAPEFILE_PARTS:
                parts = shapefiles.setdefault(path.with_suffix(""), {})
                parts[f"layer{path.suffix}"] = limits.unpack(archive, member)
            elif path.suffix in (".kml", ".gpx", ".gpkg", ".geojson", ".zip", ".kmz"):
                layers += _layers(limits.unpack(archive, member), path.stem, is_packed=True)
    for path, parts in shapefiles.items():
        if parts.get("layer.shp", b"").startswith(SHAPEFILE_SIGNATURE):
            if "layer.shx" not in parts:
                raise ValidationError(_("The shapefile lacks its .shx file."))
            files = {"layer.shp": b""} | parts
            files.setdefault("layer.cpg", _dbf_encoding(parts.get("layer.dbf", b"")))
            layers += [Layer(path.name, layer.frame) for layer in _through_gdal(files)]
    if not layers:
        raise ValidationError(_("The zip holds no shapefile and no KML."))
    return layers


def _dbf_encoding(table: bytes) -> bytes:
    """Without a `.cpg`, GDAL takes UTF-8 for Latin-1, which garbles Nepali."""
    try:
        table[int.from_bytes(table[8:10], "little") :].decode()
    except UnicodeDecodeError:
        return b"1252"
    return b"UTF-8"


def _check_geopackage(path: Path) -> None:
    """A view or a virtual table runs the file's own SQL, which can open files, or never end."""
    with closing(sqlite3.connect(path)) as database:
        entries = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
    if "gpkg_contents" not in {name for _type, name, _sql in entries}:
        raise ValidationError(_("This database is no GeoPackage."))
    for type, name, sql in entries:
        is_virtual = (
            re.match(r"\s*CREATE\b.*?\bVIRTUAL\b", sql or "", re.I | re.S) and type == "table"
        )
        is_index = re.fullmatch(
            r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree\([\w, ]+\)', sql or "", re.I
        )
        if type == "view" or (is_virtual and not is_index):
            message = _("“%(name)s” in the GeoPackage is a view. Export the layer by itself.")
            raise ValidationError(message % {"name": name})


def _through_gdal(files: dict[str, bytes]) -> list[Layer]:
    """Read the first of `files`, with the others beside it."""
    import geopandas

    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        path = Path(folder, next(iter(files)))
        if path.suffix == ".gpkg":
            _check_geopackage(path)
        names = geopandas.list_layers(path).dropna()["name"]
        if path.suffix == ".gpx":  # Its other two layers repeat the points of these lines.
            names = [name for name in names if not name.endswith("_points")]
        most = limits.MAX_ROWS + limits.MAX_HEADING_ROWS + 1
        return [Layer(name, geopandas.read_file(path, layer=name, rows=most)) for name in names]
