"""The sentences of a situation report, under their headings."""

from datetime import datetime
from itertools import takewhile

from django.db.models import Q
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.money import plain_number
from inspections.rain_sums.levels import amount_text
from inspections.weather.watch import RainWatch
from maintenance.incidents.choices import Blockage
from maintenance.models import Incident, WorkOrder
from maintenance.works.choices import WorkKind
from reports.models import SituationReport
from reports.situation.period import CASUALTIES, Period, Story

MOST_GAUGES = 3
MOST_LETTERS = 160  # Of what somebody typed.


def _typed(text: str) -> str:
    return Truncator(" ".join(text.split())).chars(MOST_LETTERS).rstrip(".।")


def _joined(*sentences: object) -> str:
    return " ".join(str(each) for each in sentences if each)


def _counts(incident: Incident, *names: str) -> str:
    words = {
        "deaths": _("Killed: %(count)d."),
        "injured": _("Injured: %(count)d."),
        "missing": _("Missing: %(count)d."),
        "stranded_vehicles": _("Vehicles stranded: %(count)d."),
        "machines": _("Machines at work: %(count)d."),
    }
    figures = ((words[name], getattr(incident, name)) for name in names)
    return _joined(*(text % {"count": count} for text, count in figures if count))


class Writer:
    """`previous` is the report that this one follows on from, if there is one."""

    def __init__(self, period: Period, previous: SituationReport | None) -> None:
        self.period, self.previous = period, previous
        self.known = previous.known if previous else {}
        revised = [story for story in period.followed if self._revisions(story)]
        self.stories = [
            each for each in period.followed if each in period.stories or each in revised
        ]

    def moment(self, at: datetime) -> str:
        local = self.period.office.regional.local(at)
        return f"{western_text(local.date())}, {local:%H:%M}"

    def sections(self) -> list[list[object]]:
        if self.previous:
            changed = _("What changed since report %(number)d") % {"number": self.previous.number}
        else:
            changed = _("What changed in this period")
        return [
            [_("The road at %(time)s") % {"time": self.moment(self.period.end)}, self.road()],
            [changed, self.changes() or [_("No change is reported.")]],
            [_("Casualties"), self.casualties()],
            [_("Hours closed"), self.hours()],
            [_("Rain"), self.rain()],
            [_("Works"), self.works() or [_("No emergency works are on record.")]],
        ]

    def road(self) -> list[str]:
        blocking = [story for story in self.stories if story.state != Blockage.OPEN]
        blocking.sort(key=lambda story: story.state != Blockage.CLOSED)
        lines = list(map(self._blockage, blocking))
        roads = self.period.office.roads.exclude(pk__in={s.incident.road_id for s in blocking})
        if codes := ", ".join(roads.values_list("code", flat=True)):
            lines.append(_("No closure is reported on %(roads)s.") % {"roads": codes})
        return lines

    def _blockage(self, story: Story) -> str:
        each = story.incident
        since = [*takewhile(lambda turn: turn[1] == story.state, reversed(story.turns))][-1][0]
        facts = {
            "state": Blockage(story.state).label,
            "since": self.moment(since),
            "incident": each,
        }
        opening = each.expected_opening
        return _joined(
            _("%(state)s since %(since)s: %(incident)s.") % facts,
            each.description and f"{_typed(each.description)}.",
            each.authority
            and _("On the authority of: %(who)s") % {"who": _typed(each.authority) + "."},
            each.reopen_when
            and _("To reopen: %(terms)s") % {"terms": _typed(each.reopen_when) + "."},
            _counts(each, "stranded_vehicles", "machines"),
            _("Expected to open: %(at)s.") % {"at": self.moment(opening)}
            if opening and opening > self.period.end
            else _("It is not known when it will open."),
        )

    def changes(self) -> list[str]:
        """List the newest first, so that a full page loses the oldest."""
        since = self.previous.end if self.previous else self.period.start
        dated = []
        for story in self.period.stories:
            each = story.incident
            for at, state in story.turns:
                if at > since or (at == since and not self.previous):
                    dated.append((at, f"{self.moment(at)}. {self._turn(each, state)}"))
            if not story.turns and story.began_after(since) and str(each.uuid) not in self.known:
                when = self.moment(each.occurred_at) if each.time else western_text(each.date)
                dated.append((each.occurred_at, _joined(f"{when}. {each}.", self._worst(each))))
        dated.sort(key=lambda pair: pair[0], reverse=True)
        revised = [line for story in self.stories for line in self._revisions(story)]
        return [*revised, *self._withdrawn(), *(line for _at, line in dated)]

    def _worst(self, incident: Incident) -> str:
        return f"{incident.get_blockage_display()}." if incident.blockage else ""

    def _turn(self, incident: Incident, state: str) -> str:
        """Never say that the road is open: another place may still block it."""
        word = _("No longer blocked here") if state == Blockage.OPEN else Blockage(state).label
        return f"{incident}: {word}."

    def _revisions(self, story: Story) -> list[str]:
        """Say what was learnt, after the last report, about the time that it covered."""
        if self.previous is None:
            return []
        each, end = story.incident, self.previous.end
        earlier = Story(each, [turn for turn in story.turns if turn[0] <= end])
        was, now = self.known.get(str(each.uuid)), earlier.known
        turns = _joined(*(f"{self.moment(at)}: {Blockage(s).label}." for at, s in earlier.turns))
        if was is None:
            is_old = each.is_imported or each.received_at <= self.previous.issued_at
            if is_old or (story.began_after(end) and not earlier.turns):
                return []
            return [_joined(_("Reported late: %(incident)s.") % {"incident": each}, turns)]
        lines = []
        if was["turns"] != now["turns"]:
            lines.append(_joined(_("Times corrected: %(incident)s.") % {"incident": each}, turns))
        labels = (_("Killed"), _("Injured"), _("People missing"))
        figures = zip(labels, was["casualties"], now["casualties"], strict=True)
        message = _("%(what)s: %(new)s, where the last report had %(old)s.")
        if said := [
            message
            % {"what": what, "old": "–" if old is None else old, "new": "–" if new is None else new}
            for what, old, new in figures
            if (old or 0) != (new or 0)
        ]:
            lines.append(_joined(f"{each}.", *said))
        return lines

    def _withdrawn(self) -> list[str]:
        gone = self.known.keys() - self.period.known.keys()
        older = Incident.objects.distinct_slides().filter(uuid__in=gone)
        gone -= set(map(str, older.values_list("uuid", flat=True)))
        names = sorted(self.known[key]["name"] for key in gone)
        message = _("Withdrawn, or merged with another report: %(incident)s.")
        return [message % {"incident": name} for name in names]

    def casualties(self) -> list[str]:
        incidents = [story.incident for story in self.stories]
        totals = {}
        for name in CASUALTIES:
            given = [count for each in incidents if (count := getattr(each, name)) is not None]
            totals[name] = sum(given) if given else _("not reported")
        if not incidents:
            return [_("No incident is reported.")]
        message = _(
            "Killed: %(deaths)s. Injured: %(injured)s. Missing: %(missing)s. These are the whole "
            "figures of the incidents in this report, so do not add them to an earlier one’s."
        )
        counted = ((each, _counts(each, *CASUALTIES)) for each in incidents)
        return [message % totals, *(f"{each}. {counts}" for each, counts in counted if counts)]

    def hours(self) -> list[str]:
        message = _("%(road)s: %(hours)s h in this period, with overlaps counted once.")
        lines = [
            message % {"road": road.code, "hours": plain_number(hours)}
            for road, hours in self.period.hours_closed().items()
        ]
        if untimed := self.period.untimed():
            stated = [each.closed_hours for each in untimed if each.closed_hours]
            message = _("Closures whose times are not known, and which are not counted: %(count)d.")
            lines.append(
                _joined(
                    message % {"count": len(untimed)},
                    stated and _("They state %(hours)s h.") % {"hours": plain_number(sum(stated))},
                )
            )
        return lines or [_("No road is reported closed in this period.")]

    def rain(self) -> list[str]:
        watch = RainWatch(self.period.office, self.period.end, self.period.start)
        if not watch.gauges:
            return [_("The office has no gauge, so the rain is not known.")]
        lines = [f"{each.name}: {each.level.label}. {each.reason}" for each in watch.levels[:1]]
        for each in watch.rain_on()[:MOST_GAUGES]:
            day = watch.statuses[each.gauge.pk].sums[24]
            facts = {"gauge": each.gauge, "rain": each.amount, "day": amount_text(day)}
            worst = {"level": each.level.label, "time": self.moment(each.level_at)}
            lines.append(
                _joined(
                    _("%(gauge)s: %(rain)s in this period; %(day)s in its last 24 hours.") % facts,
                    each.level.is_alarm and _("Worst level: %(level)s, from %(time)s.") % worst,
                )
            )
        return lines

    def works(self) -> list[str]:
        period, local = self.period, self.period.office.regional.local
        first, last = local(period.start).date(), local(period.end).date()
        orders = WorkOrder.objects.standing().filter(
            Q(kind=WorkKind.EMERGENCY) | Q(incident__isnull=False),
            Q(done_on=None) | Q(done_on__gte=first),
            office=period.office,
            proposed_on__lte=last,
        )
        return [
            _joined(
                f"{each.code}, {each.road.code} {each.stations}: {_typed(each.title)}.",
                f"{each.get_status_display()}.",
                each.crew and f"{_typed(each.crew)}.",
            )
            for each in orders.with_place().order_by("-number")
        ]
