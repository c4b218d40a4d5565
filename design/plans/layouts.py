"""A plan's layout along the stations."""

from collections.abc import Iterator, Sequence
from math import ceil

from django.utils.translation import gettext as _

from design.calculations.drawings import Drawing
from design.methods.frame import Label, Line, Polygon, Section, Shape, rectangle, say
from design.methods.frame.drawing import Material
from design.methods.frame.text import show
from design.methods.render.section import WIDTH_PX
from design.models import PlanDesign
from inventory.choices import Side
from inventory.sites.snapshots import Heading
from inventory.stations import station_text

_MATERIALS: dict[str, Material] = {
    "gabion-wall": "gabion",
    "masonry-wall": "masonry",
    "bank-protection": "riprap",
    "surface-drainage": "water",
    "horizontal-drain": "water",
    "rockfall-fence": "steel",
    "geotextile-wall": "backfill",
}


def station_layout(heading: Heading, designs: Sequence[PlanDesign]) -> list[Drawing]:
    """Draw a strip plan: to scale along the road, with a lane for each design."""
    if not designs:
        return []
    start = min(heading.from_m, *(design.from_m for design in designs))
    end = max(heading.until_m, *(design.until_m for design in designs))
    margin = max(0.06 * (end - start), 2)
    left, right = start - margin, end + margin
    unit = (right - left) / WIDTH_PX  # Metres in a pixel.
    out = unit if heading.side == Side.LEFT else -unit  # Stations rise to the right.
    shapes: list[Shape] = [
        Polygon(points=rectangle(left, -11 * unit, right - left, 22 * unit), material="void"),
        *(Line(points=((left, y * unit), (right, y * unit))) for y in (-11, 11)),
        Line(points=((left, 0), (right, 0)), style="hidden"),
        Label(at=(left - 6 * unit, 0), text=_("Road"), anchor="end"),
        *_ticks(left, right, -out),
        Line(points=((heading.from_m, 19 * out), (heading.until_m, 19 * out)), style="slip"),
        Label(at=(left - 6 * unit, 18 * out), text=_("Site"), anchor="end"),
    ]
    for lane, design in enumerate(designs):
        result, near = design.calculation.result, 28 + 36 * lane
        bar = rectangle(design.from_m, near * out, result.length_m, 10 * out)
        material = _MATERIALS.get(result.countermeasure or "", "concrete")
        words = f"{design.calculation.name[:50]}, {design.stations}, {show(result.length_m)} m"
        share = ((design.from_m + design.until_m) / 2 - left) / (right - left)
        at = (design.from_m if share < 0.6 else design.until_m), (near + 21) * out
        shapes += [
            Polygon(points=bar, material=material),
            Label(
                at=at, text=say("{words}", words=words), anchor="start" if share < 0.6 else "end"
            ),
        ]
    title = _("Along the stations; not to scale across the road")
    return [Drawing.of(Section(title=title, shapes=tuple(shapes)), heading.side_text, 0.24)]


def _ticks(left: float, right: float, out: float) -> Iterator[Shape]:
    steps = (factor * 10**power for power in range(8) for factor in (1, 2, 5))
    step = next(step for step in steps if (right - left) / step <= 8)
    for station in range(max(ceil(left / step), 0) * step, int(right) + 1, step):
        yield Line(points=((station, 11 * out), (station, 17 * out)), style="thin")
        yield Label(at=(station, 27 * out), text=station_text(station))
