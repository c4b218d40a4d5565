"""Drawing a map's tile: shaded relief, contours, streams and voids. This knows no Django."""

import io
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from inventory.terrain.grids import Array, Frame, Surface, within

SIZE = 256
ZOOMS = range(7, 18)
CONTOUR_M = {11: 500, 12: 200, 13: 100, 14: 50, 15: 20, 16: 20, 17: 10}  # By zoom.
HEAVY_EVERY = 5
LIGHT, SHADE = np.array([253, 252, 246]), np.array([150, 163, 158])
BROWN, BLUE, GREY = (140, 100, 55), (58, 132, 196), (120, 120, 120)


class Tile(NamedTuple):
    """A tile of the web's Mercator grid."""

    zoom: int
    x: int
    y: int

    def degrees(self, columns: Array, rows: Array) -> tuple[Array, Array]:
        """Give the longitudes and latitudes of pixels, counted from its top left corner."""
        across, down = (
            (n + p / SIZE) / 2**self.zoom for n, p in ((self.x, columns), (self.y, rows))
        )
        return across * 360 - 180, np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * down))))

    def pixels(self, longitudes: Array, latitudes: Array) -> tuple[Array, Array]:
        across = (longitudes + 180) / 360
        down = (1 - np.arcsinh(np.tan(np.radians(latitudes))) / np.pi) / 2
        return (across * 2**self.zoom - self.x) * SIZE, (down * 2**self.zoom - self.y) * SIZE

    @property
    def bounds(self) -> list[float]:
        (west, east), (north, south) = self.degrees(np.array([0, SIZE]), np.array([0, SIZE]))
        return [float(each) for each in (west, south, east, north)]

    def frame(self, margin: int) -> Frame:
        size, first = SIZE + 2 * margin, 0.5 - margin
        return Frame.fit(size, size, lambda xs, ys: self.degrees(xs + first, ys + first))


def _averaged(heights: Array, reach: int) -> Array:
    """Average over a square, which rounds off a cell's facets. It loses a rim of `reach`."""
    sums, width = np.array([np.nan_to_num(heights), ~np.isnan(heights)], float), 2 * reach + 1
    for _axis in range(2):
        sums = np.pad(sums.cumsum(axis=1), [(0, 0), (1, 0), (0, 0)])
        sums = (sums[:, width:] - sums[:, :-width]).transpose(0, 2, 1)
    kept = slice(reach, len(heights) - reach)
    return np.where(np.isnan(heights[kept, kept]), np.nan, sums[0] / np.maximum(sums[1], 1))


def _tint(colours: Array, colour: tuple[int, ...], strength: Array) -> None:
    colours += (colour - colours) * strength[..., None]


def _label(picture: Image.Image, heights: Array, is_on_line: Array, interval: int) -> None:
    """Write its level on the contour nearest the tile's middle."""
    rim = 24
    rows, columns = np.add(np.nonzero(is_on_line[rim:-rim, rim:-rim]), rim)
    if len(rows):
        i = np.argmin(np.hypot(rows - SIZE / 2, columns - SIZE / 2))
        text = str(round(heights[rows[i], columns[i]] / interval) * interval)
        halo: dict[str, Any] = {"stroke_width": 2, "stroke_fill": tuple(LIGHT)}
        font = ImageFont.load_default(11)
        ImageDraw.Draw(picture).text((columns[i], rows[i]), text, (95, 62, 25), font, "mm", **halo)


def _draw_streams(picture: Image.Image, tile: Tile, streams: Array, pixel_m: float) -> None:
    streams = streams[streams[:, 4] >= (pixel_m / 35) ** 2].astype(float)
    ends = np.column_stack([*tile.pixels(*streams.T[:2]), *tile.pixels(*streams.T[2:4])])
    is_shown = (np.minimum(ends[:, :2], ends[:, 2:]) < SIZE + 3).all(axis=1)
    is_shown &= (np.maximum(ends[:, :2], ends[:, 2:]) > -3).all(axis=1)
    widths = np.clip(np.log10(streams[is_shown, 4] * 30 / pixel_m) * 1.5 + 3, 2, 9).astype(int)
    mask = Image.new("L", (3 * SIZE, 3 * SIZE))  # Drawn large, for smooth edges.
    pen = ImageDraw.Draw(mask)
    for line, width in zip((3 * ends[is_shown]).tolist(), widths.tolist(), strict=True):
        pen.line(line, 230, width)
    picture.paste(BLUE, mask=mask.reduce(3))


def draw(tile: Tile, surface: Surface, streams: Array) -> bytes:
    """Draw a tile as WebP. It is clear beyond the terrain, and hatched in a void."""
    frame = tile.frame(0)
    cell_m = min((grid.frame.cell_m for grid in surface.grids), default=0)
    reach = int(cell_m / frame.cell_m / 2)
    heights = _averaged(surface.on(tile.frame(reach + 1)), reach)
    south, east = (np.nan_to_num(each[1:-1, 1:-1]) for each in np.gradient(heights))
    heights, rise = heights[1:-1, 1:-1], np.hypot(east, south)
    is_known, levels = ~np.isnan(heights), np.nan_to_num(heights)
    # The sun stands in the north-west, 45° high.
    lit = (0.5 * (east + south) + 0.707 * frame.cell_m) / np.hypot(rise, frame.cell_m)
    colours = SHADE + (LIGHT - SHADE) * np.clip(lit, 0, 1)[..., None]
    is_on_line, interval = np.zeros_like(is_known), CONTOUR_M.get(tile.zoom, 0)
    if interval:
        nearest = np.rint(levels / interval)
        pixels_off = abs(levels - nearest * interval) / np.maximum(rise, 1e-9)
        is_heavy = nearest % HEAVY_EVERY == 0
        ink = np.clip(1 - pixels_off, 0, 1) * np.where(is_heavy, 0.75, 0.3) * (rise > 1e-3)
        _tint(colours, BROWN, ink)
        is_on_line = (ink > 0.5) & is_known
    opacity = is_known * 255
    if not is_known.all():
        rows, columns = np.nonzero(~is_known & (np.indices(is_known.shape).sum(axis=0) % 8 == 0))
        places = frame.to_degrees(columns, rows)
        for own in (grid.frame for grid in surface.grids):
            is_void = within([0, 0, own.columns - 1, own.rows - 1], *own.to_cells(*places))
            is_void &= within(own.bounds, *places)
            colours[rows[is_void], columns[is_void]] = GREY
            opacity[rows[is_void], columns[is_void]] = 255
    picture = Image.fromarray(colours.astype(np.uint8))
    _draw_streams(picture, tile, streams, frame.cell_m)
    _label(picture, heights, is_on_line, interval)
    picture.putalpha(Image.fromarray(opacity.astype(np.uint8)))
    buffer = io.BytesIO()
    picture.save(buffer, "WEBP", quality=80, method=2)
    return buffer.getvalue()
