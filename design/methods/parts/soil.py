"""Soil inputs that mean the same in every method that has them."""

from typing import Any

from design.methods.frame import number
from design.methods.frame.inputs import REQUIRED


def unit_weight(
    label: str = "Unit weight of the fill", group: str = "Soil", default: float | None = REQUIRED
) -> Any:
    picks = ("soil-unit-weight",)
    return number(label, "γ", "kN/m³", 10, 28, default=default, group=group, picks=picks)


def friction_angle(
    label: str = "Friction angle of the fill", group: str = "Soil", default: float | None = REQUIRED
) -> Any:
    picks = ("spt-friction-angle",)
    return number(label, "φ", "°", 10, 50, default=default, group=group, picks=picks)


def base_friction(default: float | None = REQUIRED, group: str = "Foundation") -> Any:
    label, picks = "Friction coefficient under the base", ("base-friction",)
    return number(label, "μ", "", 0.1, 1.2, default=default, group=group, picks=picks)


def allowable_bearing(default: float | None = REQUIRED, group: str = "Foundation") -> Any:
    label, picks = "Allowable bearing pressure", ("allowable-bearing",)
    return number(label, "qa", "kPa", 10, 10_000, default=default, group=group, picks=picks)


def base_adhesion() -> Any:
    return number("Adhesion under the base", "ca", "kPa", 0, 200, default=0.0, group="Foundation")


def surcharge(help: str = "") -> Any:
    return number("Surcharge", "q", "kPa", 0, 200, default=0.0, group="Loads", help=help)
