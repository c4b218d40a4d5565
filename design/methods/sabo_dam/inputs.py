"""What is known of the stream and the dam."""

from design.methods.frame import Inputs, number
from design.methods.parts import soil
from design.methods.parts.earthworks import rock_share


class SaboDam(Inputs):
    height_m: float = number(
        "Height, base to opening",
        "H",
        "m",
        1,
        14.95,
        group="Dam",
        help="From 15 m an earthquake must be checked, which this method does not do.",
    )
    crest_width_m: float = number("Crest width", "b", "m", 0.5, 10, group="Dam")
    upstream_batter: float = number("Upstream batter", "m", "m/m", 0, 1.5, group="Dam")
    downstream_batter: float = number("Downstream batter", "n", "m/m", 0, 1.5, group="Dam")
    opening_width_m: float = number("Bottom width of the opening", "B1", "m", 1, 100, group="Dam")
    wall_unit_weight_kn_m3: float = number(
        "Unit weight of concrete", "γc", "kN/m³", 18, 28, default=22.56, group="Dam"
    )
    catchment_area_km2: float = number("Catchment area", "A", "km²", 0.001, 100, group="Stream")
    daily_rainfall_mm: float = number("Design daily rainfall", "P", "mm", 10, 2000, group="Stream")
    runoff_coefficient: float = number("Runoff coefficient", "f", "", 0.05, 1, group="Stream")
    concentration_time_coefficient: float = number(
        "Coefficient of the time of concentration", "kp", "", 30, 400, default=120.0, group="Stream"
    )
    bed_slope_deg: float = number("Slope of the bed", "θ", "°", 0.5, 45, group="Stream")
    manning_n: float = number(
        "Roughness for debris flow", "nd", "", 0.01, 0.3, default=0.1, group="Stream"
    )
    friction_angle_deg: float = soil.friction_angle("Friction angle of the deposit", "Debris")
    erodible_volume_m3: float = number(
        "Erodible volume of the largest branch", "Ve", "m³", 1, 10_000_000, group="Debris"
    )
    max_grain_size_m: float = number("Largest boulder", "d95", "m", 0.01, 10, group="Debris")
    water_density_kg_m3: float = number(
        "Density of muddy water", "ρw", "kg/m³", 1000, 1600, default=1200.0, group="Debris"
    )
    grain_density_kg_m3: float = number(
        "Density of the grains", "ρg", "kg/m³", 2000, 3300, default=2600.0, group="Debris"
    )
    deposit_concentration: float = number(
        "Share of solids in the deposit", "C", "", 0.4, 0.8, default=0.6, group="Debris"
    )
    earth_pressure_coefficient: float = number(
        "Earth pressure coefficient", "Ce", "", 0.1, 1, default=0.3, group="Debris"
    )
    base_friction_coefficient: float = soil.base_friction()
    allowable_bearing_kpa: float = soil.allowable_bearing()
    embedment_m: float = number(
        "Depth of the base below the bed",
        "Df",
        "m",
        0,
        6,
        default=2.0,
        group="Foundation",
        help="For the excavation and the drawing only.",
    )
    rock_percent: float = rock_share("Foundation")
    uplift_share: float | None = number(
        "Share of the full uplift",
        "ku",
        "",
        0,
        1,
        default=None,
        group="Foundation",
        help="1 on gravel or soil, and about a third on rock. Enter 0 to follow the guide, which "
        "leaves uplift out.",
    )
    min_crest_width_m: float = number(
        "Least crest width", "", "m", 0.5, 10, default=3.0, group="Limits", help="An assumption."
    )
    min_crest_boulders: float = number(
        "Least crest width, in boulders",
        "",
        "",
        0,
        5,
        default=2.0,
        group="Limits",
        help="An assumption.",
    )
    debris_depth_override_m: float | None = number(
        "Depth of the debris flow",
        "",
        "m",
        0.05,
        14,
        default=None,
        group="Values set by hand",
        help="Used for stability, not for the opening.",
    )
    debris_velocity_override_m_s: float | None = number(
        "Velocity of the debris flow", "", "m/s", 0.1, 30, default=None, group="Values set by hand"
    )
    freeboard_override_m: float | None = number(
        "Freeboard", "", "m", 0, 5, default=None, group="Values set by hand"
    )

    @property
    def base_width_m(self) -> float:
        return self.crest_width_m + (self.upstream_batter + self.downstream_batter) * self.height_m

    @property
    def least_crest_m(self) -> float:
        return max(self.min_crest_width_m, self.min_crest_boulders * self.max_grain_size_m)

    @property
    def buried_m(self) -> float:
        return min(self.embedment_m, self.height_m)
