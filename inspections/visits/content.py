"""What an inspector enters on a visit, and what is frozen beside it when it is checked."""

import datetime
from typing import Any
from uuid import UUID

from inventory.sites.snapshots import Heading, Signer, Stored
from inventory.terrain.location_maps import LocationMap


class PartContent(Stored):
    part: str
    condition: int | None = None
    answers: dict[str, str] = {}
    dimensions: str = ""
    remarks: str = ""
    is_as_last_time: bool = False


class VisitContent(Stored):
    date: datetime.date
    time: datetime.time | None = None
    description: str = ""
    plan_sketch: list[dict[str, Any]] = []
    section_sketch: list[dict[str, Any]] = []
    parts: list[PartContent] = []
    adequacy: str = ""
    evaluation: str = ""
    is_unreachable: bool = False
    listed_photos: list[UUID] = []


class CarriedRating(Stored):
    """A part that a visit did not rate, with the earlier rating that stood for it, if any."""

    part: str
    condition: int | None = None
    date: datetime.date | None = None


class Signed(Stored):
    heading: Heading
    prepared_by: Signer = Signer()
    checked_by: Signer = Signer()
    questions: dict[str, dict[str, str]] = {}  # By kind of part, as they were worded.
    carried: list[CarriedRating] = []
    carried_adequacy: str = ""  # Where the visit did not judge the works.
    location: LocationMap | None = None
