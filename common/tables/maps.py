"""Writing records with their shapes, for QGIS and Google Earth.

Shapefiles are left out: they cut names to ten letters and text to 254 bytes.
"""

import json
import re
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from common.money import plain_number

MAP_FORMATS = ("geojson", "gpkg", "kml")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Feature(NamedTuple):
    label: str
    fields: dict[str, Any]
    shape: dict[str, Any] | None  # A GeoJSON Point or LineString.


def map_file(name: str, headings: Sequence[str], features: Iterable[Feature], format: str) -> bytes:
    if format == "gpkg":
        return _geopackage(name, headings, list(features))
    if format == "kml":
        return _kml(name, features).encode()
    collection = {"type": "FeatureCollection", "features": list(map(_geojson, features))}
    return (json.dumps(collection, ensure_ascii=False) + "\n").encode()


def _value(cell: Any) -> Any:
    if isinstance(cell, Decimal):
        return float(cell)
    return cell.isoformat() if isinstance(cell, date) else cell


def _geojson(feature: Feature) -> dict[str, Any]:
    properties = {key: _value(cell) for key, cell in feature.fields.items()}
    return {"type": "Feature", "properties": properties, "geometry": feature.shape}


def _geopackage(name: str, headings: Sequence[str], features: list[Feature]) -> bytes:
    import geopandas
    import pandas
    from shapely.geometry import shape

    columns = {}
    for heading in headings:
        cells = [_value(feature.fields[heading]) for feature in features]
        types = {type(cell) for cell in cells if cell is not None}
        kind = "Int64" if types == {int} else "float64" if float in types else "object"
        columns[heading] = pandas.Series(cells, dtype=kind)
    shapes = [feature.shape and shape(feature.shape) for feature in features]
    frame = geopandas.GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes), crs=4326)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "layer.gpkg")
        frame.to_file(path, layer=name, driver="GPKG")
        return path.read_bytes()


def _text(cell: Any) -> str:
    text = plain_number(cell) if isinstance(cell, float | Decimal) else str(_value(cell))
    return escape(_NOT_XML.sub(" ", text), {"\r": "&#13;"})


def _kml(name: str, features: Iterable[Feature]) -> str:
    """Written here, since GDAL's KML takes a `description` for HTML and drops empty shapes."""
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">',
        f"<Document><name>{_text(name)}</name>",
    ]
    for label, fields, shape in features:
        data = "".join(
            f"<Data name={quoteattr(key)}><value>{_text(cell)}</value></Data>"
            for key, cell in fields.items()
            if cell not in (None, "")
        )
        drawn = ""
        if shape:
            tag = shape["type"]
            points = [shape["coordinates"]] if tag == "Point" else shape["coordinates"]
            listed = " ".join(f"{_text(x)},{_text(y)}" for x, y in points)
            drawn = f"<{tag}><coordinates>{listed}</coordinates></{tag}>"
        parts.append(
            f"<Placemark><name>{_text(label)}</name>"
            f"<ExtendedData>{data}</ExtendedData>{drawn}</Placemark>"
        )
    return "\n".join([*parts, "</Document></kml>\n"])
