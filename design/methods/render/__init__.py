"""Sections as SVG and DXF. `render.dxf` is imported apart, because ezdxf is slow to load."""

from design.methods.render.canvas import Picture, PlacedHandle, PlacedLabel
from design.methods.render.section import to_picture

__all__ = ["Picture", "PlacedHandle", "PlacedLabel", "to_picture"]
