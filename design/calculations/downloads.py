"""A calculation's sections as DXF, for the pages and the API."""

from django.http import Http404, HttpResponse
from django.utils.translation import gettext

from common.pages.downloads import download
from design.methods.frame import Section
from design.models import Calculation


def sections_of(calculation: Calculation) -> list[Section]:
    return [each for each in calculation.result.drawings if isinstance(each, Section)]


def dxf(calculation: Calculation, number: int) -> HttpResponse:
    """Serve one of a calculation's sections, counted from 1."""
    from design.methods.render.dxf import to_dxf

    sections = sections_of(calculation)
    if not 1 <= number <= len(sections):
        raise Http404
    name = f"{calculation.heading.code}-{calculation.method}-{number}.dxf"
    return download(to_dxf(sections[number - 1], gettext), name, "image/vnd.dxf")
