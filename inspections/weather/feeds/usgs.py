"""Earthquakes in the GeoJSON of the USGS event service."""

import math
from datetime import UTC, datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.locks import office_lock
from inspections.models import Earthquake, Feed, ScheduleRules
from inspections.schedule.coverage import SHORTEST_DEGREE_KM, Coverage
from inspections.weather.feeds.fetching import FeedError, get_json, not_understood
from inspections.weather.services.earthquakes import Catalogue, check_earthquake

EVERY = timedelta(minutes=10)
PAGE_SIZE = 2000
MOST_PAGES = 10
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def features_of(reply: Any) -> list[Any] | None:
    """List a reply's features, or give None if it is no GeoJSON. A lone event comes bare."""
    if not isinstance(reply, dict):
        return None
    features = [reply] if reply.get("type") == "Feature" else reply.get("features")
    return features if isinstance(features, list) else None


def read_feature(feature: Any) -> Earthquake | None:
    """Read an earthquake, or give None for another kind of event, such as a quarry blast."""
    try:
        facts = feature["properties"]
        name = str(feature.get("id") or "")
        report = Earthquake(
            catalogue_id=name,
            aliases=sorted(filter(None, {name, *(facts.get("ids") or "").split(",")})),
            revised_at=_moment(facts["updated"]) if facts.get("updated") else None,
            is_deleted=facts.get("status") == "deleted",
        )
        if report.is_deleted:
            report.revised_at = report.revised_at or timezone.now()
            return report
        if (facts.get("type") or "earthquake") != "earthquake":
            return None
        longitude, latitude, *depth = feature["geometry"]["coordinates"]
        report.latitude, report.longitude = _number(latitude), _number(longitude)
        report.depth_km = _number(depth[0]) if depth and depth[0] is not None else None
        report.magnitude = None if facts["mag"] is None else _number(facts["mag"])
        report.occurred_at = _moment(facts["time"])
        report.place = str(facts.get("place") or "")[:200]
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        message = _("It lacks a time, a magnitude or a position in the form that USGS uses.")
        raise ValidationError(message) from error
    check_earthquake(report)
    return report


def _number(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ValueError(value)
    return number


def _moment(milliseconds: Any) -> datetime:
    return EPOCH + timedelta(milliseconds=_number(milliseconds))


def _query(rules: ScheduleRules) -> dict[str, Any]:
    bounds = Coverage(rules).bounds
    if bounds is None or not rules.earthquake_distances:
        raise FeedError(_("It needs a site with a position, and a distance for some magnitude."))
    south_west, north_east = bounds
    margin = rules.earthquake_distances[-1][1] / SHORTEST_DEGREE_KM
    south, north = max(south_west.latitude - margin, -89), min(north_east.latitude + margin, 89)
    wide = min(margin / math.cos(math.radians(max(-south, north))), 170)
    since = timezone.now() - timedelta(days=rules.lookback_days + 1)
    return {
        "format": "geojson",
        "starttime": f"{since:%Y-%m-%dT%H:%M:%S}",
        "minlatitude": round(south, 3),
        "maxlatitude": round(north, 3),
        "minlongitude": round(south_west.longitude - wide, 3),
        "maxlongitude": round(north_east.longitude + wide, 3),
        # Well below what opens tasks, so that we hear when a magnitude is revised downwards.
        "minmagnitude": rules.earthquake_distances[0][0] - 1.5,
        "includedeleted": "true",  # Else a deleted event would only vanish.
        "orderby": "time-asc",
        "limit": PAGE_SIZE,
    }


def fetch(feed: Feed) -> str:
    """Fetch and merge the whole window of days, so that nothing depends on the last fetch."""
    query, features = _query(ScheduleRules.of(feed.office)), list[Any]()
    for page in range(MOST_PAGES):
        reply = get_json(
            settings.USGS_URL, query | {"offset": 1 + page * PAGE_SIZE}, {"features": []}
        )
        if (found := features_of(reply)) is None:
            raise not_understood()
        features += found
        if len(found) < PAGE_SIZE:
            break
    else:
        raise FeedError(_("The reply was too large."))
    reports, unread = [], 0
    for feature in features:
        try:
            reports.append(read_feature(feature))
        except ValidationError:
            unread += 1
    with office_lock(feed.office):
        catalogue = Catalogue(feed.office)
        catalogue.merge([report for report in reports if report])
        catalogue.save(None, _("From the USGS feed"))
    if unread:
        message = _("%(unread)d of %(count)d events could not be read. The rest were saved.")
        raise FeedError(message % {"unread": unread, "count": len(features)})
    counts = {"count": len(features), "changed": len(catalogue.changed)}
    return _("Events in the reply: %(count)d. New or revised: %(changed)d.") % counts
