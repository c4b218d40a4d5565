"""Opening an office's stored terrain."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from django.core.exceptions import ValidationError
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _

from inventory.models import Terrain
from inventory.terrain.grids import Bounds, Grid, Surface, overlap

SAME_FINENESS = 1.25  # Cells within this ratio of each other count as alike.


def in_order(terrains: Iterable[Terrain]) -> list[Terrain]:
    """Order terrains as they are read: the finest first and, of those alike, the latest."""
    left, ordered = sorted(terrains, key=lambda each: -each.pk), []
    while left:
        finest = min(each.cell_m for each in left)
        ordered += [each for each in left if each.cell_m <= finest * SAME_FINENESS]
        left = [each for each in left if each not in ordered]
    return ordered


def terrains_in(office_id: int, bounds: Bounds) -> list[Terrain]:
    terrains = in_order(Terrain.objects.filter(office=office_id))
    return [each for each in terrains if overlap(each.frame.bounds, bounds)]


def opened(file: FieldFile) -> IO[bytes]:
    try:
        return file.storage.open(file.name or "", "rb")
    except FileNotFoundError as error:
        message = _("A file of the terrain is missing from storage. Remove it and load it again.")
        raise ValidationError(message, code="no_terrain") from error


@contextmanager
def surface_of(terrains: Iterable[Terrain]) -> Iterator[Surface]:
    with ExitStack() as files:
        yield Surface([Grid(t.frame, files.enter_context(opened(t.file))) for t in terrains])
