"""Soil inputs that mean the same in every method that has them."""

from typing import Any

from design.methods.frame import number


def unit_weight(label: str = "Unit weight of the fill", group: str = "Soil") -> Any:
    return number(label, "γ", "kN/m³", 10, 28, group=group, picks=("soil-unit-weight",))


def friction_angle(label: str = "Friction angle of the fill", group: str = "Soil") -> Any:
    return number(label, "φ", "°", 10, 50, group=group, picks=("spt-friction-angle",))


def base_friction() -> Any:
    label = "Friction coefficient under the base"
    return number(label, "μ", "", 0.1, 1.2, group="Foundation", picks=("base-friction",))


def allowable_bearing() -> Any:
    label = "Allowable bearing pressure"
    return number(label, "qa", "kPa", 10, 10_000, group="Foundation", picks=("allowable-bearing",))


def base_adhesion() -> Any:
    return number("Adhesion under the base", "ca", "kPa", 0, 200, default=0.0, group="Foundation")


def surcharge(help: str = "") -> Any:
    return number("Surcharge", "q", "kPa", 0, 200, default=0.0, group="Loads", help=help)
