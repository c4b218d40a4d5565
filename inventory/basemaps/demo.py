"""A made-up GIS layer. It is stored as a load would store it, without the slow GIS libraries."""

import hashlib
import json

from django.core.files.base import ContentFile

from common.history import save_as
from inventory.models import OwnMap, Person, Road


def build(by: Person, road: Road) -> None:
    x, y = road.centre_line[len(road.centre_line) // 2]
    west, south, east, north = x - 0.04, y - 0.01, x + 0.04, y + 0.01
    line = {"type": "LineString", "coordinates": [[west, north], [x, y], [east, south]]}
    fault = {"type": "Feature", "properties": {"label": "Made-up thrust"}, "geometry": line}
    content = json.dumps({"type": "FeatureCollection", "features": [fault]}).encode()
    own = OwnMap(office=road.office, kind=OwnMap.Kind.LAYER, name="Made-up faults", is_shown=False)
    own.bounds, own.sha256 = [west, south, east, north], hashlib.sha256(content).hexdigest()
    own.file.save(str(own.uuid), ContentFile(content), save=False)
    save_as(own, by)
