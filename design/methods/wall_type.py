"""The kinds of wall that suit a height and its ground (road guide 6.2.1)."""

from design.methods.frame import Inputs, Method, Output, Sheet, choice, flag, number
from design.methods.parts.sources import GUIDE
from design.methods.parts.wall_types import WALL_TYPES, Foundation


class WallSite(Inputs):
    height_m: float = number("Height of the wall", "H", "m", 0.5, 20)
    foundation: Foundation = choice(
        "Foundation", {"good": "Good: rock or dense soil", "poor": "Poor: loose or soft soil"}
    )
    firm_ground_behind: bool = flag("The ground behind is dense and stands by itself")


def calculate(site: WallSite, sheet: Sheet) -> None:
    found = [
        (kind, kind.objection(site.height_m, site.foundation, firm_behind=site.firm_ground_behind))
        for kind in WALL_TYPES
    ]
    sheet.output("suitable", [kind.key for kind, objection in found if not objection])
    sheet.table(
        "Kinds of wall",
        ("Kind", "Suits", "Why", "Method"),
        (
            (kind.name, not objection, objection or kind.remark, kind.method)
            for kind, objection in found
        ),
    )


METHOD = Method(
    slug="wall-type",
    title="Choice of wall",
    summary="The kinds of retaining wall that the guide uses at a height and on a kind of ground.",
    version=1,
    source=f"{GUIDE}, table 6.2.1 and 6.3",
    inputs=WallSite,
    example={"height_m": 4.0, "foundation": "good"},
    outputs={"suitable": Output("Kinds that suit")},
    calculate=calculate,
    gives_only="layout",
    not_checked=("Stability, cost and room to build. Each wall needs its own design.",),
    departures=(
        "The usual heights are used. The guide allows large-block masonry and some leaning walls "
        "up to 15 m.",
        "A leaning wall is taken to need a good foundation and dense ground behind it.",
    ),
)
