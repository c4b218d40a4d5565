"""Small base maps and layers around the test road, at 27.72° N, 84.5° E."""

import io
import json
import sqlite3
from contextlib import closing

from PIL import Image

# Zoom, column and row from the north: x = (84.5 + 180) / 360 × 2¹², y from asinh(tan 27.72°).
TILE = (12, 3009, 1719)


def tile(colour="khaki"):
    buffer = io.BytesIO()
    Image.new("RGB", (256, 256), colour).save(buffer, "PNG")
    return buffer.getvalue()


def mbtiles(picture=None, tiles=None):
    """`tiles` is the SQL that makes that table or view. MBTiles counts rows from the south."""
    z, x, y = TILE
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE metadata (name, value)")
        database.execute("INSERT INTO metadata VALUES ('attribution', '<b>&copy; A survey</b>')")
        database.execute(
            tiles or "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)"
        )
        if not tiles:
            row = (z, x, 2**z - 1 - y, picture or tile())
            database.execute("INSERT INTO tiles VALUES (?, ?, ?, ?)", row)
        return database.serialize()


def villages(name="<b>Jalbire</b>", at=(84.503, 27.72), **more):
    shape = {"type": "Point", "coordinates": at}
    point = {"type": "Feature", "properties": {"ward": "3", "NAME_EN": name}, "geometry": shape}
    return json.dumps({"type": "FeatureCollection", "features": [point], **more}).encode()
