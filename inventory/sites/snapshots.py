"""What a sheet says of its site and its signers. A signed sheet stores this, and reprints it."""

from decimal import Decimal

from pydantic import BaseModel, ConfigDict

from common.geodesy import Position
from common.money import plain_number
from common.regional import Regional
from inventory.choices import Consequence, Hazard, Material, Side
from inventory.models import Membership, Office, Person, Site
from inventory.parts import Part


class Stored(BaseModel):
    """Its JSON is in signed records: a field may be added with a default, and never renamed."""

    model_config = ConfigDict(frozen=True)


class Signer(Stored):
    name: str = ""
    post: str = ""

    @classmethod
    def of(cls, person: Person | None, office: Office) -> "Signer":
        if person is None:
            return cls()
        posts = Membership.objects.filter(person=person, office=office).values_list("post")
        return cls(name=str(person), post=(posts.first() or [""])[0])


class Heading(Stored):
    region: str
    office: str
    regional: Regional
    road: str
    code: str
    s_no: int
    from_m: int
    until_m: int
    side: str
    offset_m: Decimal | None
    position: Position | None
    hazards: list[str]
    consequence: str
    countermeasures: list[str]
    name: str = ""
    slope_height_m: Decimal | None = None
    slope_angle_deg: Decimal | None = None
    material: str = ""

    @classmethod
    def of(cls, site: Site) -> "Heading":
        return cls(
            region=site.office.region,
            office=site.office.name,
            regional=site.office.regional,
            road=site.road.name,
            code=site.code,
            s_no=site.s_no,
            from_m=site.from_m,
            until_m=site.until_m,
            side=site.side,
            offset_m=site.offset_m,
            position=site.position,
            hazards=site.hazards,
            consequence=site.consequence,
            countermeasures=[each.part.key for each in site.standing_countermeasures],
            name=site.name,
            slope_height_m=site.slope_height_m,
            slope_angle_deg=site.slope_angle_deg,
            material=site.material,
        )

    @property
    def side_text(self) -> str:
        return str(Side(self.side).label) if self.side else ""

    @property
    def slope_text(self) -> str:
        """What is known of the slope's height, angle and material."""
        known = [
            self.slope_height_m and f"{plain_number(self.slope_height_m)} m",
            self.slope_angle_deg and f"{plain_number(self.slope_angle_deg)}°",
            self.material and Material(self.material).label,
        ]
        return ", ".join(str(each) for each in known if each)

    @property
    def hazards_text(self) -> str:
        return ", ".join(str(Hazard(hazard).label) for hazard in self.hazards)

    @property
    def consequence_text(self) -> str:
        return str(Consequence(self.consequence).label)

    @property
    def countermeasures_text(self) -> str:
        return ", ".join(Part.from_key(key).label for key in self.countermeasures)
