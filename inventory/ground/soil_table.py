"""The road guide's table 5.4.1: values for a soil that was judged by eye."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class TableRow(NamedTuple):
    name: StrOrPromise
    unit_weight_kn_m3: float
    friction_angle_deg: float
    cohesion_under_kpa: float | None = None  # The table gives only a limit, or no cohesion.

    @property
    def values(self) -> dict[str, float]:
        """What a soil takes from the row. A limit is no value, so that cohesion stays unknown."""
        return {
            "unit_weight_kn_m3": self.unit_weight_kn_m3,
            "friction_angle_deg": self.friction_angle_deg,
        } | ({} if self.cohesion_under_kpa else {"cohesion_kpa": 0})

    @property
    def label(self) -> str:
        cohesion = f"c < {self.cohesion_under_kpa} kPa" if self.cohesion_under_kpa else "c = 0"
        weight, angle = self.unit_weight_kn_m3, self.friction_angle_deg
        return f"{self.name}: {weight} kN/m³, {angle}°, {cohesion}"


TABLE = {
    "gravel-dense": TableRow(_("Gravel, dense and well graded"), 20, 40),
    "gravel-loose": TableRow(_("Gravel, loose or poorly graded"), 18, 35),
    "gravelly-sand-dense": TableRow(_("Gravelly sand, dense"), 21, 40),
    "gravelly-sand-loose": TableRow(_("Gravelly sand, loose"), 19, 35),
    "sand-dense": TableRow(_("Sand, dense or well graded"), 20, 35),
    "sand-loose": TableRow(_("Sand, loose or poorly graded"), 18, 30),
    "sandy-soil-dense": TableRow(_("Sandy soil, dense"), 19, 30),
    "sandy-soil-loose": TableRow(_("Sandy soil, loose"), 17, 25),
    "clayey-soil-firm": TableRow(_("Clayey soil, firm"), 18, 25, 50),
    "clayey-soil-slightly-soft": TableRow(_("Clayey soil, slightly soft"), 17, 20, 30),
    "clayey-soil-soft": TableRow(_("Clayey soil, soft"), 16, 15, 15),
    "clay-firm": TableRow(_("Clay and silt, firm"), 17, 20, 50),
    "clay-slightly-soft": TableRow(_("Clay and silt, slightly soft"), 16, 15, 30),
    "clay-soft": TableRow(_("Clay and silt, soft"), 14, 10, 15),
}
