"""The `km-posts` table: surveyed points that the stations of a road must pass through."""

from collections import defaultdict
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy

from common.tables.columns import LATITUDE, LONGITUDE
from common.tables.reading import Row
from common.tables.values import parse_number
from common.tables.writing import Export
from inventory.choices import Role
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.options import RoadOption
from inventory.loading.tables import TableLoader
from inventory.models import KmPost, Road
from inventory.roads.remeasuring import Remeasurement
from inventory.roads.services import add_posts, check_post
from inventory.stations import parse_station, station_text

COLUMNS = [
    columns.ROAD,
    replace(columns.STATION, is_required=True, also=[*columns.STATION.also, "post", "name"]),
    columns.required(LATITUDE),
    columns.required(LONGITUDE),
]


class PostLoader(TableLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        posts = self.scope.narrow(KmPost.objects.all())
        self.saved = {(post.road_id, post.station_m): post for post in posts}
        self.posts: dict[Road, list[KmPost]] = defaultdict(list)

    def check(self, row: Row) -> Outcome:
        road, station = self.road_of(row), row.required("station", parse_station)
        self.once((road.pk, station), row, station_text(station))
        latitude, longitude = (float(row.required(c.name, parse_number)) for c in COLUMNS[2:])
        post = KmPost(road=road, station_m=station, latitude=latitude, longitude=longitude)
        check_post(post)
        if saved := self.saved.get((road.pk, station)):
            if all(abs(a - b) < 1e-8 for a, b in zip(saved.position, post.position, strict=True)):
                return Outcome.UNCHANGED
            post.pk = saved.pk
        self.posts[road].append(post)
        return Outcome.CHANGED if saved else Outcome.NEW

    def finish(self) -> None:
        """Try the posts together, since they only make sense so, and take them back."""
        self.report.overwritten = [post for posts in self.posts.values() for post in posts]
        with transaction.atomic():
            for road in self.posts:
                try:
                    done = self._add(road)
                except ValidationError as error:
                    raise ValidationError(f"{road.code}: {' '.join(error.messages)}") from error
                self.report.moves += done.moves
                self.report.warn(done.warnings)
            transaction.set_rollback(True)

    def save(self) -> None:
        for road in self.posts:
            self._add(road)

    def _add(self, road: Road) -> Remeasurement:
        fresh = Road.objects.get(pk=road.pk)
        posts = []
        for each in self.posts[road]:
            post = KmPost.objects.get(pk=each.pk) if each.pk else KmPost(station_m=each.station_m)
            post.road, post.latitude, post.longitude = fresh, each.latitude, each.longitude
            posts.append(post)
        return add_posts(self.actor, fresh, posts)


def export_posts(scope: Scope) -> Export:
    posts = scope.narrow(KmPost.objects.select_related("road").defer("road__centre_line"))
    if code := scope.options.get("road"):
        posts = posts.filter(road=scope.road(code))
    rows = ((post.road.code, station_text(post.station_m), *post.position) for post in posts)
    return Export("km-posts", [column.name for column in COLUMNS], rows)


KIND = Kind(
    name="km-posts",
    label=gettext_lazy("Surveyed km posts"),
    columns=COLUMNS,
    load=PostLoader.run,
    load_role=Role.ENGINEER,
    load_options=RoadOption,
    export=export_posts,
    export_options=RoadOption,
)
