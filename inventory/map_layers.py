"""What lies under every map. `MAP_LAYERS` in config/wiring.py lists who offers layers."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from django.http import HttpRequest, JsonResponse

from common.wiring import wiring
from inventory.access import person_of


@dataclass(frozen=True)
class MapLayer:
    """A layer, as static/inventory/map_layers.js draws it. A later one lies over an earlier."""

    key: str  # A map shows it from the start if its `data-layers` has this word.
    name: str
    # For tiles the address has {z}, {x} and {y}. Shapes are GeoJSON, and a click on one shows its
    # properties `label` and `address`.
    kind: Literal["tiles", "shapes"]
    address: str
    is_shown: bool = True
    credit: str = ""  # Plain text.
    options: dict[str, Any] = field(default_factory=dict)  # Leaflet's, for tiles or for a path.


def layer_list(request: HttpRequest) -> JsonResponse:
    layers = [layer for offer in wiring().MAP_LAYERS for layer in offer(person_of(request))]
    return JsonResponse({"layers": [asdict(layer) for layer in layers]})
