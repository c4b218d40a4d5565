"""Opening GIS files. GDAL is slow to import and large, so it is loaded on first use.

GDAL picks a driver by content, and some drivers open other files and addresses. So it is given
only files whose signature was checked, under names of our own, in an empty folder.
"""

import io
import re
import sqlite3
import struct
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from xml.parsers import expat

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import parse_crs
from common.tables import limits
from common.tables.json_records import COMMENT, parse_json
from common.tables.text import decode

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
GEOPACKAGE_SIGNATURE = b"SQLite format 3\0"
SIGNATURE_BYTES = 20_000
_XML_ROOT = r"(?s)(?:<\?[^>]*>|<!--(?:(?!-->).)*-->|<!DOCTYPE[^>]*>|\s)*<(kml|gpx)\b"
_JSON_START = rf'(?:\s|{COMMENT})*+(\[\s*)?\{{(?:\s|{COMMENT})*+"'
_GEOJSON_KEY = rb'"(?:features|geometry|geometries)"\s*:|"type"\s*:\s*"\w*(?:Line|Polygon)'
_NOT_ASCII = bytes([0, *range(128, 256)])
_WKB_LINE, _WKB_LINES = 2, 5


class Layer(NamedTuple):
    name: str
    frame: Any  # A GeoDataFrame.
    has_html: bool = False  # A placemark's own description is HTML; a field of that name is text.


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


def format_of(content: bytes) -> str:
    """Name the format by its signature, or return "" for a table."""
    if content.startswith(GEOPACKAGE_SIGNATURE):
        return "gpkg"
    if content.startswith(SHAPEFILE_SIGNATURE):
        return "shp"
    if content.startswith(b"PK\x03\x04"):
        with limits.open_zip(content) as archive:
            is_workbook = {"xl/workbook.xml", "content.xml"} & set(archive.namelist())
        return "" if is_workbook else "zip"
    marks = content[:SIGNATURE_BYTES].translate(None, _NOT_ASCII)  # The same in every encoding.
    if re.match(_JSON_START.encode(), marks):
        return "geojson" if re.search(_GEOJSON_KEY, content.translate(None, b"\0")) else "json"
    return match[1].decode() if (match := re.match(_XML_ROOT.encode(), marks)) else ""


def layers_of(content: bytes, name: str = "", *, is_packed: bool = False) -> list[Layer]:
    match format_of(content):
        case "geojson" | "json":
            return [Layer(name, _geojson(content))]
        case "gpkg":
            return _through_gdal({"layer.gpkg": content})
        case "kml" | "gpx" as format:
            xml = _checked_xml(content)
            layers = _through_gdal({f"layer.{format}": xml})
            return [layer._replace(has_html=b"<desc" in xml) for layer in layers]
        case "zip" if not is_packed:
            return _zipped(content)
        case "zip":
            raise ValidationError(_("The zip holds another zip. Unpack it first."))
        case "shp":
            raise ValidationError(_("A shapefile is several files. Zip them, and load the zip."))
    raise ValidationError(_("This is not GeoJSON, a GeoPackage, a shapefile, KML, KMZ or GPX."))


def _geojson(content: bytes) -> Any:
    import geopandas

    data = parse_json(content)
    data = {"type": "FeatureCollection", "features": data} if isinstance(data, list) else data
    has_shapes = {"features", "geometry", "geometries", "coordinates"} & data.keys()
    if "type" not in data or not has_shapes:
        raise ValidationError(_("This JSON file is not GeoJSON."))
    if data["type"] == "FeatureCollection":
        features = data["features"]
    else:
        features = [data if data["type"] == "Feature" else {"geometry": data}]
    features = [
        {"geometry": _drawable(each.get("geometry")), "properties": each.get("properties") or {}}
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


def _drawable(shape: Any) -> Any:
    """Give each line of one point that point twice, since shapely takes no shorter line."""
    match shape:
        case {"type": "LineString", "coordinates": [point]}:
            return shape | {"coordinates": [point, point]}
        case {"type": "MultiLineString", "coordinates": lines}:
            return shape | {"coordinates": [x * 2 if len(x) == 1 else x for x in lines if x]}
    return shape


def _checked_xml(content: bytes) -> bytes:
    """KML or GPX from its root element on, with no entities and no links to other files."""
    text = decode(content)
    root = re.match(_XML_ROOT, text.lstrip("\ufeff"))
    assert root
    if "<!DOCTYPE" in re.sub(r"(?s)<!--.*?-->", "", root[0]):  # Further on, it is only text.
        raise ValidationError(_("The file declares a document type, which KML and GPX never need."))
    text = root.string[root.start(1) - 1 :]
    depth = features = 0

    def start(tag: str, _attributes: dict[str, str]) -> None:
        nonlocal depth, features
        depth += 1
        features += tag in ("Placemark", "wpt", "trkpt", "rtept")
        limits.check_extent(features, 0, 0)
        if depth > limits.DEEPEST_NESTING:
            raise limits.too_deep()

    def end(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        message = _("This KML or GPX file is damaged or cut short, at line %(line)d.")
        raise ValidationError(message % {"line": error.lineno + root[0].count("\n")}) from error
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
                layers += layers_of(limits.unpack(archive, member), path.stem, is_packed=True)
    for path, parts in shapefiles.items():
        if parts.get("layer.shp", b"").startswith(SHAPEFILE_SIGNATURE):
            if "layer.shx" not in parts:
                raise ValidationError(_("The shapefile lacks its .shx file."))
            files = {"layer.shp": b""} | parts
            if "layer.cpg" not in files:
                files["layer.cpg"] = _code_page(parts.get("layer.dbf", b""))
            layers += [Layer(path.name, layer.frame) for layer in _through_gdal(files)]
    if not layers:
        raise ValidationError(_("The zip holds no shapefile and no KML."))
    return layers


def _code_page(table: bytes) -> bytes:
    """Name the encoding of a `.dbf` file's records, or GDAL would take UTF-8 for Latin-1."""
    start = int.from_bytes(table[8:10], "little")
    # The fields' names come too, since a record or two are little to judge by.
    names = [table[at : at + 11] for at in range(32, start - 31, 32)]
    text = b" ".join([*names, table[start:].rstrip(b"\x1a")]).replace(b"\0", b" ")
    words = b" ".join(dict.fromkeys(text.split()))
    return b"UTF-8" if decode(words).encode() == words else b"1252"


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
        return [Layer(name, _read_layer(path, name)) for name in names]


def _read_layer(path: Path, name: str) -> Any:
    """Read a layer whole, even if it has an unclosed polygon or a line of one point."""
    import geopandas
    import pyogrio
    import shapely

    most = limits.MAX_ROWS + limits.MAX_HEADING_ROWS + 1
    frame = geopandas.read_file(path, layer=name, rows=most, on_invalid="fix")
    if len(unread := frame.index[frame.geometry.isna()]):
        stored = pyogrio.raw.read(path, layer=name, columns=[], force_2d=True, max_features=most)[2]
        for index in unread:
            if stored[index] is not None:
                lines = {"type": "MultiLineString", "coordinates": _lines_in(stored[index], index)}
                frame.loc[index, frame.geometry.name] = shapely.geometry.shape(_drawable(lines))
    return frame


def _lines_in(wkb: bytes, index: int) -> list[list[tuple[float, float]]]:
    """Read the lines of a shape that shapely refuses, from GDAL's little-endian binary form."""
    kind, count = struct.unpack_from("<xII", wkb)
    if kind not in (_WKB_LINE, _WKB_LINES):
        message = _("The shape of feature %(number)d has too few points. Mend or delete it.")
        raise ValidationError(message % {"number": index + 1})
    lines, at = [], 9 if kind == _WKB_LINES else 0
    for _line in range(count if kind == _WKB_LINES else 1):
        end = at + 9 + 16 * struct.unpack_from("<I", wkb, at + 5)[0]
        lines.append(list(struct.iter_unpack("<dd", wkb[at + 9 : end])))
        at = end
    return lines
