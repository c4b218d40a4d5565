"""Reading GIS files. GDAL is slow to import and large, so it is loaded on first use."""

import io
import json
import re
import tempfile
import warnings
import zipfile
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS

from common.geodesy import checked_position, parse_crs

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
MAX_UNPACKED_BYTES = 200 * 1024 * 1024


def file_content(path: Path) -> bytes:
    """The bytes of a file; of a bare shapefile, a zip of it and the files beside it."""
    content = path.read_bytes()
    if not content.startswith(b"\0\0\x27\x0a"):
        return content
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for part in path.parent.iterdir():
            if part.stem == path.stem and part.suffix.lower() in SHAPEFILE_PARTS:
                archive.write(part, part.name)
    return buffer.getvalue()


def read_lines(content: bytes, crs: CRS | None = None) -> list[list[list[float]]]:
    """Every line of every layer, in the file's order, as longitudes and latitudes."""
    import shapely

    lines = [
        shapely.get_coordinates(part).tolist()
        for layer in read_layers(content, crs)
        for part in shapely.get_parts(shapely.get_parts(layer.geometry.to_numpy()))
        if part.geom_type == "LineString"
    ]
    for line in lines:
        for longitude, latitude in line:
            if checked_position(latitude, longitude) is None:
                raise ValidationError(_("A line has a point at 0, 0, which means no position."))
    return lines


def read_layers(content: bytes, crs: CRS | None = None) -> list[Any]:
    """Each layer as a GeoDataFrame in WGS84. `crs` overrides what the file declares."""
    try:
        with warnings.catch_warnings(action="ignore"):
            frames = _frames(content)
            if crs:
                frames = [frame.set_crs(crs, allow_override=True) for frame in frames]
            return [frame.to_crs(4326) if frame.crs else frame for frame in frames]
    except ValidationError:
        raise
    except Exception as error:  # Each driver has its own errors for a damaged file.
        raise ValidationError(_("This GIS file is damaged or cut short.")) from error


def _frames(content: bytes) -> list[Any]:
    """GDAL picks a driver by content, and some open other files; so it gets only these formats."""
    start = content[:2000].removeprefix(b"\xef\xbb\xbf").lstrip()
    if start.startswith(b"{"):
        return [_geojson(content)]
    if content.startswith(b"SQLite format 3\0"):
        return _through_gdal({"layer.gpkg": content})
    if match := re.match(rb"(?:<\?.*?\?>|<!--.*?-->|\s)*<(kml|gpx)\b", start, re.DOTALL):
        return _through_gdal({f"layer.{match[1].decode()}": content})
    if content.startswith(b"PK\x03\x04"):
        return _zipped(content)
    raise ValidationError(_("This is not GeoJSON, a GeoPackage, a shapefile, KML, KMZ or GPX."))


def _geojson(content: bytes) -> Any:
    import geopandas

    data = json.loads(content)
    if data["type"] == "FeatureCollection":
        features = data["features"]
    else:
        features = [data if data["type"] == "Feature" else {"geometry": data}]
    declared = (data.get("crs") or {}).get("properties", {}).get("name", "")
    code = re.search(r"(EPSG|ESRI)\W+(?:[\d.]+:)?(\d+)$", declared)
    return geopandas.GeoDataFrame.from_features(
        [{"properties": {}} | feature for feature in features],
        crs=parse_crs(f"{code[1]}:{code[2]}") if code else None,
        columns=None if features else ["geometry"],
    )


def _zipped(content: bytes) -> list[Any]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [each for each in archive.infolist() if "__MACOSX" not in each.filename]
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            message = _("The zip unpacks to more than %(limit)d MB.")
            raise ValidationError(message % {"limit": MAX_UNPACKED_BYTES // 2**20})
        frames: list[Any] = []
        shapefiles: dict[Path, dict[str, bytes]] = {}
        for member in members:
            path = Path(member.filename.lower())
            if path.suffix in SHAPEFILE_PARTS:
                parts = shapefiles.setdefault(path.with_suffix(""), {})
                parts[f"layer{path.suffix}"] = archive.read(member)
            elif path.suffix == ".kml" and b"<kml" in (kml := archive.read(member))[:2000]:
                frames += _frames(kml)
    for parts in shapefiles.values():
        if parts.get("layer.shp", b"").startswith(b"\0\0\x27\x0a"):
            frames += _through_gdal({"layer.shp": b""} | parts)
    if not frames:
        raise ValidationError(_("The zip holds no shapefile and no KML."))
    return frames


def _through_gdal(files: dict[str, bytes]) -> list[Any]:
    """Read the first of `files`, with the others beside it."""
    import geopandas

    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        path = Path(folder, next(iter(files)))
        layers = geopandas.list_layers(path).dropna()
        return [geopandas.read_file(path, layer=name) for name in layers["name"]]
