"""A block of fill with sheets, grids or strips in it: each layer's tension and grip."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from design.methods.frame import Sheet, number, say
from design.methods.parts.maths import GRAVITY, sin, tan
from design.methods.walls.cases import Case
from design.methods.walls.earth_pressure import rankine_ka
from design.methods.walls.model import Contact, Slab, Wall

MAX_LAYERS = 100
LEAST_GRIP_M = 1.0  # Of the anchorage, and of a flap that is folded back.
FS_RUPTURE = 1.4
STIFF_DEPTH_M = 6.0  # Steel holds the fill at rest at the top, and lets it turn active by here.


def unit_weight_behind(group: str) -> Any:
    label, help = "Unit weight of the soil behind", "If empty, that of the fill."
    picks = ("soil-unit-weight",)
    return number(label, "γb", "kN/m³", 10, 28, default=None, group=group, help=help, picks=picks)


def friction_angle_behind(group: str) -> Any:
    label, help = "Friction angle of the soil behind", "If empty, that of the fill."
    picks = ("spt-friction-angle",)
    return number(label, "φb", "°", 10, 50, default=None, group=group, help=help, picks=picks)


class Lift(NamedTuple):
    depth_m: float  # Of its layer, which lies at the bottom of the lift.
    spacing_m: float
    length_m: float


class Need(NamedTuple):
    """What one layer must do, in the order of the printed table."""

    depth_m: float
    tension_kn_m: float
    in_wedge_m: float
    anchorage_m: float
    needed_m: float
    length_m: float


class Reinforcement(NamedTuple):
    lifts: Sequence[Lift]  # From the top down.
    strength_kn_m: float
    friction_deg: float  # Of the fill.
    interface_deg: float
    fs_pullout: float
    coverage: float = 1.0
    adhesion_kpa: float = 0.0
    is_steel: bool = False

    def coefficient(self, depth_m: float) -> float:
        active = rankine_ka(self.friction_deg)
        stiff = max(1 - depth_m / STIFF_DEPTH_M, 0) if self.is_steel else 0.0
        return active + stiff * (1 - sin(self.friction_deg) - active)

    def in_wedge_m(self, depth_m: float) -> float:
        """The length in front of the slip surface. With steel that has two straight parts."""
        height = self.lifts[-1].depth_m
        rise = max(height - depth_m, 0.0)
        if self.is_steel:
            return 0.6 * min(rise, height / 2)
        return rise * tan(45 - self.friction_deg / 2)

    def contact(self, lift: Lift) -> Contact:
        """The fill slides on the layer, and the pressure there is what the layer can confine."""
        on_layer = tan(min(self.interface_deg, self.friction_deg))
        friction = self.coverage * on_layer + (1 - self.coverage) * tan(self.friction_deg)
        confined = self.strength_kn_m / (self.coefficient(lift.depth_m) * lift.spacing_m)
        return Contact(friction, allowable_kpa=confined)

    def slabs(self, base: Contact) -> tuple[Slab, ...]:
        height = self.lifts[-1].depth_m
        return tuple(
            Slab(
                (height - lift.depth_m, height - lift.depth_m + lift.spacing_m),
                (0.0, 0.0),
                (lift.length_m, lift.length_m),
                self.contact(lift) if i else base,
            )
            for i, lift in enumerate(reversed(self.lifts))
        )


def needs(layers: Reinforcement, wall: Wall, case: Case) -> list[Need]:
    """A surcharge and the soil on top add to the tension, and never to the grip."""
    height, weight = wall.height_m, wall.unit_weight_kn_m3
    on_top = wall.ground_behind(wall.crest[1][0]) - height
    load = wall.site.surcharge_kpa + wall.fill.unit_weight_kn_m3 * on_top / 2
    wedge = sum(layers.in_wedge_m(z - lift / 2) * lift for z, lift, _ in layers.lifts)
    inertia = case.kh * (weight * wedge + load * layers.in_wedge_m(0)) / height
    found = []
    for depth, spacing, length in layers.lifts:
        water = GRAVITY * max(depth - height + case.water_m, 0)
        cover = weight * depth - water
        tension = (layers.coefficient(depth) * (cover + load) + water + inertia) * spacing
        grip = 2 * layers.coverage * (layers.adhesion_kpa + cover * tan(layers.interface_deg))
        anchorage = layers.fs_pullout * case.limits.share * tension / grip
        in_wedge = layers.in_wedge_m(depth)
        needed = in_wedge + max(anchorage, LEAST_GRIP_M)
        found.append(Need(depth, tension, in_wedge, anchorage, needed, length))
    return found


def check_layers(layers: Reinforcement, wall: Wall, sheet: Sheet, case: Case) -> None:
    found = needs(layers, wall, case)
    if sheet.record:
        sheet.table(
            say("{case}: tension and grip of each layer", case=case.name),
            (
                "Depth z (m)",
                "T = (K σv′ + u + inertia) Sv (kN/m)",
                "In the wedge, Lr (m)",
                "Anchorage Le, with its factor (m)",
                "Needed, Lr + max(Le, 1) (m)",
                "Length L (m)",
            ),
            found,
        )
    tightest = min(found, key=lambda need: need.length_m / need.needed_m)
    label = say("Length of the layer at a depth of {depth} m", depth=tightest.depth_m)
    sheet.check("length_ok", label, tightest.length_m, ">=", tightest.needed_m, "m", case=case.name)
    rupture = layers.strength_kn_m / max(need.tension_kn_m for need in found)
    limit = FS_RUPTURE * case.limits.share
    sheet.check("rupture_ok", "Rupture of a layer", rupture, ">=", limit, case=case.name)


DEPARTURES = (
    "A layer is anchored for the tension that it carries, with a factor against pull-out, and "
    "needs a factor of 1.4 against rupture. Both fall by a fifth in an earthquake.",
    "The block must not slide or tip on any layer. The pressure on a layer's effective width must "
    "not take its tension beyond the allowable.",
)
NOT_CHECKED = "Slips that pass partly through the reinforced block, other than along a layer."
