"""Gauges and incidents come from a GIS layer as they do from a table."""

import json

import pytest

from inspections.models import Gauge
from maintenance.models import Incident


def layer(**properties):
    point = {"type": "Point", "coordinates": [84.5, 27.75]}
    feature = {"type": "Feature", "geometry": point, "properties": properties}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


def test_a_gauge_takes_its_position_from_its_shape(load, office):
    load("gauges", layer(code="0927", name="Bharatpur"))
    assert Gauge.objects.get().position == pytest.approx((27.75, 84.5))


def test_an_incident_takes_its_station_from_its_shape(load, road):
    load("incidents", layer(date="2024-07-12", hazard="landslide"))
    assert Incident.objects.get().station_m == 5541  # Half of the road's 11,082 m.
