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

from common.flags import with_flag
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
from inventory.roads.placing import FARTHEST_M
from inventory.stations import stretch_text

_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)([-_.]?)([01]\d)\2([0-3]\d)(?!\d)")
_REST_OF_STATION = r"[.,]\d| ?\+ ?\d| ?k\.?m(?![a-z])| ?कि"  # `NM 27.05km` names no site 27.
RESET_YEARS = range(1995, 2021)  # A clock that lost its battery starts on one of their first days.
SAME_SITE_M = 200  # From a station in a photo's name.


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


def _is_reset(day: date) -> bool:
    return day.year < RESET_YEARS.start or (
        day.year in RESET_YEARS and (day.month, day.day) == (1, 1)
    )


class PhotoLoader:
    def __init__(self, load: Load) -> None:
        self.load, self.options, self.report = load, load.scope.options, Report()
        roads = {road.pk: road for road in load.scope.roads.values()}
        self.sites = list(load.scope.sites())
        for site in self.sites:
            site.road = roads[site.road_id]
        self.by_code = {site.code.casefold(): site for site in self.sites}
        codes = sorted((re.escape(road.code) for road in roads.values()), key=len, reverse=True)
        road = f"(?<![a-z0-9])({'|'.join(codes)})[-_ ]?"
        self.code = re.compile(rf"{road}0*(\d{{1,7}})(?![\d+]|{_REST_OF_STATION})", re.I)
        self.station = re.compile(rf"{road}(\d{{1,4}})[_-](\d{{3}})(?!\d)", re.I)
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
        if named and position and named.position:
            self._note_if_far(path, named, distance_m(position, named.position))
        day, is_by_camera = self._day(path, picture, site)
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
            photo = Photo(role=PhotoRole.OTHER, caption=name[:300])
            photo.taken_at = picture.taken_at if is_by_camera else None
            photo.latitude, photo.longitude = position or (None, None)
            self.placed.append(Placed(site, day, photo, picture))

    def _named_site(self, path: str) -> Site | None:
        """Find the site that the file's name and its folders agree on."""
        parts = [_DATE.sub(" ", part) for part in path.split("/")] if self.sites else []
        found = [each for part in parts if (each := list(self.code.finditer(part)))]
        # An outer folder such as `NM 2024` or `NM-1 to NM-9` names no one site.
        matches = [
            first
            for first, *more in found[:-1]
            if not more and f"{first[1]}-{first[2]}".casefold() in self.by_code
        ] + [each[0] for each in found[-1:]]
        codes: dict[str, str] = {}
        for match in matches:
            code = f"{match[1]}-{match[2]}"
            if not self._is_station(match, [*codes, code.casefold()]):
                codes[code.casefold()] = code
        for key, code in codes.items():
            if key not in self.by_code:
                raise ValidationError(_("There is no site %(code)s.") % {"code": code})
        if len(codes) > 1:
            message = _("Its name and its folders name different sites: %(codes)s.")
            raise ValidationError(message % {"codes": ", ".join(codes.values())})
        return next((self.by_code[key] for key in codes), None)

    def _is_station(self, code: re.Match[str], named: list[str]) -> bool:
        """Tell whether `NM_27_050` is the station 27+050, and not photo 50 of the site NM-27.

        It is if the site of its folder lies there. With no such folder, it may be either if any
        other site does.
        """
        if not (match := self.station.match(code.string, code.start())):
            return False
        metres = int(match[2]) * 1000 + int(match[3])
        there = {
            key: site
            for key, site in self.by_code.items()
            if site.road.code.casefold() == match[1].casefold()
            and site.from_m - SAME_SITE_M <= metres <= site.until_m + SAME_SITE_M
        }
        *folders, own = named
        if folders or own in there or not there or code[0].casefold() == own:
            return own not in folders and any(key in there for key in folders)
        message = _(
            "“%(name)s” may be a site’s code, or the station of %(site)s. "
            "Put it in a folder with its site’s code."
        )
        raise ValidationError(message % {"name": match[0], "site": next(iter(there.values()))})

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

    def _note_if_far(self, path: str, site: Site, metres: float) -> None:
        if metres > FARTHEST_M + site.until_m - site.from_m:
            message = _("%(photo)s is named for %(site)s, but was taken %(km).1f km from it.")
            self.report.notes.append(message % {"photo": path, "site": site, "km": metres / 1000})

    def _day(self, path: str, picture: DecodedPicture, site: Site) -> tuple[date, bool]:
        """Return the photo's day, and whether it is the camera's. A reset clock gives none."""
        regional, named = site.office.regional, []
        for year, _mark, month, day in reversed(_DATE.findall(path)):
            with suppress(ValidationError):
                text = f"{year}-{month}-{day}"
                named.append(date_reader([text], self.load.answers, _("File name"))(text)[0])
        camera = regional.local(picture.taken_at).date() if picture.taken_at else None
        named = [day for day in named if day <= regional.today()]
        others = [day for day in named if day != camera or not _is_reset(day)]
        others += [day for day in [self.options["date"]] if day and day <= regional.today()]
        facts = {"photo": path, "camera": camera, "day": next(iter(others), None)}
        if camera and camera <= regional.today() and not _is_reset(camera):
            if far := [day for day in named if abs(day - camera).days > 1]:
                message = _("%(photo)s has the camera’s date, %(camera)s, and not %(day)s.")
                self.report.notes.append(message % (facts | {"day": far[0]}))
            return camera, True
        if camera and others:
            message = _("%(photo)s is dated %(day)s, since its camera’s clock said %(camera)s.")
            self.report.notes.append(message % facts)
        if others:
            return others[0], False
        if camera and camera <= regional.today():
            message = _("Its camera’s clock said %(camera)s, so it was not set. Give a date.")
            raise ValidationError(with_flag(message % facts, "--date"))
        raise ValidationError(with_flag(_("It has no date in the past. Give one."), "--date"))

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
