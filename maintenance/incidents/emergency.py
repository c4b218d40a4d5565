"""What to do first after each kind of failure, after section 8.4 of the road guide."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from inventory.choices import Hazard


class Advice(NamedTuple):
    section: str  # Of the guide. Empty for our own, where the guide gives none.
    text: StrOrPromise
    caution: StrOrPromise = ""


ADVICE = {
    "top-ditch": Advice(
        "8.4.1", _("Cut a ditch above the cracks, and line it with plastic sheet or stone")
    ),
    "drain-holes": Advice(
        "8.4.1",
        _("If it is still moving, drill drains 10–20 m long across the cracks, 5–10 m apart"),
    ),
    "unload-head": Advice(
        "8.4.2",
        _("Take a few metres of soil off the head of the slide"),
        _("Not where the cut would undermine the slope above, or the toe of another slide."),
    ),
    "hold-toe": Advice(
        "8.4.2", _("If the toe may give way or the slide may spread, retain it with gabions")
    ),
    "survey": Advice("8.4.3", _("First find out how far the cracks and the failure reach")),
    "wicker": Advice("8.4.3", _("For a local slip that threatens no more, put up wicker fences")),
    "reshape": Advice("8.4.3", _("For a large failure, cut the slope back to a gentler angle")),
    "sandbags": Advice("8.4.4", _("Stack sandbags against a small failure low on the slope")),
    "spring-mats": Advice(
        "8.4.4", _("Where water comes out, use gabion mats, and lead the surface water off")
    ),
    "counterweight": Advice(
        "8.4.4",
        _("If more rain could bring down much more, bank fill against the toe"),
        _("Put a drain under the fill, or it will hold the water in."),
    ),
    "shoulder": Advice(
        "8.4.5", _("Make up a lost shoulder, up to about 5 m wide, with wicker and sandbags")
    ),
    "toe-mats": Advice(
        "8.4.5", _("Where water comes out below the road, lay gabion mats at the toe")
    ),
    "seal": Advice("8.5.2", _("Seal the road’s cracks and steps with clay or mortar")),
    "expert": Advice("8.5.3", _("If cracks open or the road sinks further, call in a geologist")),
    "loose-rock": Advice(
        "", _("Keep people out from below until the loose rock has been brought down")
    ),
    "channel": Advice(
        "",
        _("Open the channel and the culvert, so that the stream leaves the road"),
        _("More surges can follow. Post a lookout upstream."),
    ),
    "fence-off": Advice("", _("Fence off the undercut edge, and keep heavy vehicles from it")),
}
_BY_HAZARD: dict[str, str] = {
    Hazard.LANDSLIDE: "top-ditch drain-holes unload-head hold-toe counterweight seal expert",
    Hazard.SLOPE_FAILURE: "survey top-ditch wicker reshape sandbags spring-mats counterweight",
    Hazard.ROCKFALL: "loose-rock survey reshape",
    Hazard.DEBRIS_FLOW: "channel survey spring-mats",
    Hazard.BANK_EROSION: "fence-off shoulder toe-mats seal",
    Hazard.EMBANKMENT_FAILURE: "fence-off shoulder toe-mats seal",
}


def advice_for(hazard: str) -> dict[str, Advice]:
    """Return a hazard's emergency measures, or with none those that hold for any failure."""
    return {key: ADVICE[key] for key in _BY_HAZARD.get(hazard, "survey top-ditch").split()}
