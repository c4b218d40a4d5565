"""Replies in the form of the outside services."""


def usgs_feature(name, magnitude, **facts):
    """At 08:00 UTC on 7 January 2025, 31 km north of TR-1."""
    usual = {"mag": magnitude, "time": 1736236800000, "updated": 1, "ids": f",{name},"}
    point = {"type": "Point", "coordinates": [84.5, 28.0, 10]}
    return {"type": "Feature", "id": name, "properties": usual | facts, "geometry": point}
