"""A zip of old photos. Each goes to the site whose code is in its path, or else to the nearest."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import PurePosixPath
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.geodesy import Position, distance_m
from common.pages.forms import DateInput
from common.pictures.decoding import DecodedPicture, decode_picture, digest
from common.tables import limits
from common.tables.dates import date_reader
from common.tables.spelling import plain
from inspections.models import Photo
from inspections.visits.choices import PhotoRole
from inspections.visits.services.past_records import prepare_past_visits, save_past_photos
from inventory.loading.kinds import BadRow, Kind, Load, Outcome, Report, ShownRow
from inventory.loading.options import RoadOption
from inventory.models import Site
from inventory.stations import stretch_text

_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)([-_.]?)([01]\d)\2([0-3]\d)(?!\d)")


class PhotoOptions(RoadOption):
    date = forms.DateField(
        label=gettext_lazy("Date"),
        required=False,
        widget=DateInput,
        help_text=gettext_lazy("For photos with no date, in the file or in its name."),
    )
    within_m = forms.IntegerField(
        label=gettext_lazy("Farthest from a site (m)"),
        required=False,
        min_value=1,
        max_value=2000,
        initial=150,
        help_text=gettext_lazy("For photos that are attached by their position."),
    )


@dataclass(frozen=True)
class Placed:
    site: Site
    day: date
    photo: Photo
    picture: DecodedPicture


class PhotoLoader:
    def __init__(self, load: Load) -> None:
        self.load, self.options, self.report = load, load.scope.options, Report()
        roads = {road.pk: road for road in load.scope.roads.values()}
        self.sites = list(load.scope.sites())
        for site in self.sites:
            site.road = roads[site.road_id]
        self.by_code = {site.code.casefold(): site for site in self.sites}
        codes = sorted((re.escape(road.code) for road in roads.values()), key=len, reverse=True)
        self.code = re.compile(
            rf"(?<![a-z0-9])({'|'.join(codes)})[-_ ]?0*(\d{{1,7}})(?![\d+])", re.I
        )
        stored = load.scope.narrow(Photo.objects.all())
        self.known = set(stored.values_list("inspection__site", "sha256"))
        self.placed: list[Placed] = []

    @classmethod
    def run(cls, load: Load) -> Report:
        if not load.content.startswith(b"PK"):
            raise ValidationError(_("This is no zip. Pack the photos into one."))
        loader = cls(load)
        with limits.open_zip(load.content) as archive:
            members = limits.files_in(archive)
            for number, member in enumerate(members, 1):
                load.progress(_("Reading the photos"), number, len(members))
                try:
                    loader.check(number, member, archive)
                except ValidationError as error:
                    causes = [f"{member.filename}: {' '.join(error.messages)}"]
                    loader.report.bad_rows.append(BadRow(number, causes))
        loader.report.storing, loader.report.write = loader.storing, loader.save
        return loader.report

    def check(self, number: int, member: zipfile.ZipInfo, archive: zipfile.ZipFile) -> None:
        limits.check_file_size(member.file_size)
        path, content = plain(member.filename), limits.unpack(archive, member)
        name = PurePosixPath(path).name
        named = self._named_site(path)
        office = (named or next(iter(self.sites), None) or self.load.scope).office
        picture = decode_picture(content, name=name, zone=ZoneInfo(office.time_zone))
        position = Position(*picture.position) if picture.position else None
        site, how = (named, _("its name")) if named else self._nearest_site(position)
        day = self._day(path, picture, site)
        key = (site.pk, digest(content))
        outcome = Outcome.UNCHANGED if key in self.known else Outcome.NEW
        self.known.add(key)
        self.report.counts[outcome] += 1
        cells = {
            _("Photo"): path,
            _("Site"): f"{site}, {stretch_text(site.from_m, site.until_m)}",
            _("Date"): day.isoformat(),
            _("Attached by"): how,
        }
        self.report.show(ShownRow(number, outcome, cells))
        if at := position or site.position:
            self.report.mark(at, outcome, f"{name}: {site}")
        if outcome == Outcome.NEW and not self.load.is_dry_run:
            photo = Photo(role=PhotoRole.OTHER, caption=name[:300], taken_at=picture.taken_at)
            photo.latitude, photo.longitude = position or (None, None)
            self.placed.append(Placed(site, day, photo, picture))

    def _named_site(self, path: str) -> Site | None:
        """The file's own name counts before its folders."""
        for part in reversed(path.split("/")):
            if match := self.code.search(_DATE.sub(" ", part)) if self.sites else None:
                code = f"{match[1]}-{match[2]}"
                if code.casefold() not in self.by_code:
                    raise ValidationError(_("There is no site %(code)s.") % {"code": code})
                return self.by_code[code.casefold()]
        return None

    def _nearest_site(self, position: Position | None) -> tuple[Site, str]:
        if position is None:
            message = _(
                "It has no position, and no site’s code such as NM-7 in its name or folder."
            )
            raise ValidationError(message)
        roads = self.load.scope.roads.values()
        on_road = {road.pk: road.alignment.locate(position) for road in roads if road.alignment}

        def distance(site: Site) -> float:
            """To the site's own point, or to its stretch of the road."""
            found = (
                [distance_m(position, site.position)]
                if site.has_own_position and site.position
                else []
            )
            if here := on_road.get(site.road_id):
                along = max(site.from_m - here.station_m, here.station_m - site.until_m, 0)
                found.append((along**2 + here.offset_m**2) ** 0.5)
            return min(found, default=float("inf"))

        site = min(self.sites, key=distance, default=None)
        if site is None or (metres := distance(site)) == float("inf"):
            raise ValidationError(_("No site has a position to compare it with."))
        if metres > (self.options["within_m"] or PhotoOptions.base_fields["within_m"].initial):
            message = _("It was taken %(km).1f km from the nearest site, %(site)s.")
            raise ValidationError(message % {"km": metres / 1000, "site": site})
        return site, _("its position, %(metres)d m away") % {"metres": metres}

    def _day(self, path: str, picture: DecodedPicture, site: Site) -> date:
        regional = site.office.regional
        days = [regional.local(picture.taken_at).date()] if picture.taken_at else []
        for year, _mark, month, day in reversed(_DATE.findall(path)):
            with suppress(ValidationError):
                text = f"{year}-{month}-{day}"
                days.append(date_reader([text], self.load.answers, _("File name"))(text)[0])
        days += filter(None, [self.options["date"]])
        if past := [day for day in days if day <= regional.today()]:
            return past[0]
        raise ValidationError(_("It has no date in the past. Give one (--date)."))

    @contextmanager
    def storing(self) -> Iterator[None]:
        """Store the files before the office is locked. They go again unless they are saved."""
        with ExitStack() as files:
            for each in self.placed:
                files.enter_context(each.photo.storing(each.picture))
            yield

    def save(self) -> None:
        past = prepare_past_visits({(each.site, each.day): [] for each in self.placed})
        visits = {(each.visit.site, each.visit.date): each.visit for each in past}
        photos = [(visits[each.site, each.day], each.photo) for each in self.placed]
        save_past_photos(self.load.scope.actor, photos, self.load.reason)


KIND = Kind(
    name="photos",
    label=gettext_lazy("Old photos"),
    intro=gettext_lazy(
        "A zip of JPEG, PNG or HEIC photos. Each goes to the site whose code is in its name or "
        "folder (NM-7/wall.jpg), or else to the site nearest to where it was taken."
    ),
    load=PhotoLoader.run,
    load_options=PhotoOptions,
)
