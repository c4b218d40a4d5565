"""A page in pixels, with y downwards, that grows to hold whatever is drawn on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from design.methods.frame import Drag, Handle, Point
from design.methods.frame.drawing import Material
from design.methods.render.styles import FILLS, INK, TILE, Pen

FONT_PX = 13
LINE_PX = 16
CHARACTER_PX = 7.2  # A generous mean width, as the reader's font is unknown.
MARGIN_PX = 8
Anchor = Literal["start", "middle", "end"]
_SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class PlacedLabel(NamedTuple):
    """Plain text, not escaped. `anchor` says which part of it is at x; y is its middle."""

    text: str
    x_percent: float
    y_percent: float
    anchor: Anchor


class PlacedHandle(NamedTuple):
    x_percent: float
    y_percent: float
    x: Drag | None
    y: Drag | None
    text: str


@dataclass(frozen=True)
class Picture:
    """WeasyPrint can't shape Devanagari in SVG: for a PDF, lay `labels` over `bare_svg`."""

    title: str
    svg: str
    bare_svg: str  # Without the labels.
    labels: tuple[PlacedLabel, ...]
    handles: tuple[PlacedHandle, ...]
    width: float
    height: float
    metres_per_pixel: float | None  # None for a chart.


class _Caption(NamedTuple):
    text: str
    x: float
    y: float
    anchor: Anchor

    @property
    def left(self) -> float:
        return self.x - text_width(self.text) * _SHARE_BEFORE[self.anchor]

    @property
    def right(self) -> float:
        return self.left + text_width(self.text)

    def overlaps(self, other: "_Caption") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and abs(self.y - other.y) < LINE_PX - 1
        )


def text_width(text: str) -> float:
    return CHARACTER_PX * len(text)


def _add(parent: Element, tag: str, **attributes: float | str) -> Element:
    return SubElement(
        parent,
        tag,
        {
            key.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 2):g}"
            for key, value in attributes.items()
        },
    )


class Canvas:
    def __init__(self) -> None:
        self._patterns = Element("defs")
        self._marks = Element("g", {"stroke-linejoin": "round"})
        self._hatched: set[Material] = set()
        self._captions: list[_Caption] = []
        self._handles: list[tuple[Point, Handle]] = []
        self._extent: list[Point] = [(0, 0)]

    def line(self, points: Sequence[Point], pen: Pen) -> None:
        self._trace(
            "polyline",
            points,
            fill="none",
            stroke=pen.colour,
            stroke_width=pen.width,
            stroke_dasharray=pen.dashes,
        )

    def solid(self, points: Sequence[Point], colour: str) -> None:
        self._trace("polygon", points, fill=colour)

    def area(self, points: Sequence[Point], material: Material) -> None:
        fill = FILLS[material]
        self._trace("polygon", points, fill=fill.colour, stroke=fill.outline, stroke_width=1.1)
        if not fill.hatch:
            return
        if material not in self._hatched:
            self._hatched.add(material)
            tile = _add(
                self._patterns,
                "pattern",
                id=f"hatch-{material}",
                width=TILE,
                height=TILE,
                patternUnits="userSpaceOnUse",
            )
            _add(tile, "path", d=fill.hatch, fill="none", stroke="#8d949c", stroke_width=0.6)
        self._trace("polygon", points, fill=f"url(#hatch-{material})")

    def arrowhead(self, tail: Point, tip: Point, colour: str, size: float) -> None:
        end, run = complex(*tip), complex(*tail) - complex(*tip)
        if run:
            back = size * run / abs(run)
            corners = end, end + back * (1 + 0.3j), end + back * (1 - 0.3j)
            self.solid([(corner.real, corner.imag) for corner in corners], colour)

    def text(self, text: str, at: Point, anchor: Anchor = "middle") -> None:
        """Write at a point, or a line or two from it if other text is in the way."""
        if not text:
            return
        places = [
            _Caption(_NOT_XML.sub(" ", text), at[0], at[1] + lines * LINE_PX, anchor)
            for lines in (0, -0.5, 0.5, -1, 1, -2, 2)
        ]
        free = (place for place in places if not any(map(place.overlaps, self._captions)))
        caption = next(free, places[0])
        self._captions.append(caption)
        self._extent += [
            (caption.left, caption.y - LINE_PX / 2),
            (caption.right, caption.y + LINE_PX / 2),
        ]

    def handle(self, at: Point, handle: Handle) -> None:
        self._handles.append((at, handle))

    def finish(self, title: str, metres_per_pixel: float | None = None) -> Picture:
        xs, ys = zip(*self._extent, strict=True)
        left, top = floor(min(xs)) - MARGIN_PX, floor(min(ys)) - MARGIN_PX
        width, height = ceil(max(xs)) + MARGIN_PX - left, ceil(max(ys)) + MARGIN_PX - top

        def percent(x: float, y: float) -> Point:
            return round(100 * (x - left) / width, 2), round(100 * (y - top) / height, 2)

        root = Element(
            "svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {height}", role="img"
        )
        SubElement(root, "title").text = _NOT_XML.sub(" ", title)
        root.append(self._patterns)
        page = _add(root, "g", transform=f"translate({-left} {-top})")
        page.append(self._marks)
        for caption in self._captions:
            _add(
                page,
                "rect",
                x=caption.left - 2,
                y=caption.y - 7,
                width=text_width(caption.text) + 4,
                height=14,
                rx=3,
                fill="#ffffff",
                fill_opacity=0.7,
            )
        bare = tostring(root, encoding="unicode")
        words = _add(page, "g", font_size=FONT_PX, font_family="Noto Sans, sans-serif", fill=INK)
        for text, x, y, anchor in self._captions:
            _add(words, "text", x=x, y=y + 0.35 * FONT_PX, text_anchor=anchor).text = text
        return Picture(
            title=title,
            svg=tostring(root, encoding="unicode"),
            bare_svg=bare,
            labels=tuple(
                PlacedLabel(text, *percent(x, y), anchor) for text, x, y, anchor in self._captions
            ),
            handles=tuple(
                PlacedHandle(*percent(*at), handle.x, handle.y, str(handle.text))
                for at, handle in self._handles
            ),
            width=width,
            height=height,
            metres_per_pixel=metres_per_pixel,
        )

    def _trace(self, tag: str, points: Sequence[Point], **attributes: float | str) -> None:
        self._extent += points
        _add(self._marks, tag, points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), **attributes)
