"""Figures as SVG and DXF. `render.dxf` is imported apart, because ezdxf is slow to load."""

from design.methods.frame import Figure, Section
from design.methods.frame.text import Translate
from design.methods.render.canvas import Picture, PlacedHandle, PlacedLabel
from design.methods.render.chart import paint_chart
from design.methods.render.section import paint_section

__all__ = ["Picture", "PlacedHandle", "PlacedLabel", "to_picture"]


def to_picture(figure: Figure, translate: Translate = str) -> Picture:
    """Lay out a section or a chart, with its words put through a function such as `gettext`."""
    if isinstance(figure, Section):
        return paint_section(figure, translate)
    return paint_chart(figure, translate)
