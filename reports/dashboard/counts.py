"""The dashboard's numbers for one reader, which the page and the API share."""

from typing import Any, NamedTuple

from django.http import Http404

from inventory.access import person_of
from inventory.models import Office
from reports.dashboard.concerns import CONCERNS, Concern, Reader


class Tally(NamedTuple):
    concern: Concern
    by_office: list[tuple[Office, int]]
    total: int


def reader_of(request: Any, *, is_narrowed: bool = False) -> Reader:
    """Read for all the person's offices, or if narrowed for the one that `?office=` numbers."""
    offices = list(Office.objects.visible_to(person_of(request)))
    if is_narrowed and (wanted := request.GET.get("office")):
        offices = [office for office in offices if str(office.pk) == wanted]
        if not offices:
            raise Http404
    return Reader(person_of(request), offices)


def tallies(reader: Reader) -> list[Tally]:
    found = []
    for concern in CONCERNS.values():
        if concern.offices(reader):
            counts = concern.counts(reader)
            by_office = [(office, counts.get(office.pk, 0)) for office in reader.offices]
            found.append(Tally(concern, by_office, sum(counts.values())))
    return found


def find_concern(key: str) -> Concern:
    if key not in CONCERNS:
        raise Http404
    return CONCERNS[key]
