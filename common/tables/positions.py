"""Eastings and northings in a table's columns of longitude and latitude."""

from contextlib import suppress

from common.geodesy import ask_crs, to_degrees
from common.tables.questions import Answers


def convert_grid(northings: list[str], eastings: list[str], answers: Answers) -> None:
    """Rewrite them as degrees, in place. A pair that can't be is left for the loader to refuse."""
    pairs = {}
    for index, (east, north) in enumerate(zip(eastings, northings, strict=True)):
        with suppress(ValueError):
            if any(pair := (float(east), float(north))):
                pairs[index] = pair
    on_grid = {index: pair for index, pair in pairs.items() if max(map(abs, pair)) > 1000}
    if on_grid:
        crs = ask_crs(
            answers, *next(iter(on_grid.values())), is_needed=len(on_grid) * 2 > len(pairs)
        )
        pairs = on_grid
    else:  # Degrees on another datum, if the person says so.
        crs = ask_crs(answers, 0, 0) if answers.given.get("crs") else None
        crs = crs if crs and crs.is_geographic else None
    if crs and pairs:
        xs, ys = zip(*pairs.values(), strict=True)
        for index, position in zip(pairs, to_degrees(crs, xs, ys, answers), strict=True):
            if position.is_on_earth:
                northings[index], eastings[index] = (f"{value:.8f}" for value in position)
