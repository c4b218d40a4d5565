"""Issuing a situation report, and printing one."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db.models import F
from django.db.models.fields.files import FieldFile
from django.db.models.functions import Coalesce
from django.http import Http404, HttpResponse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from common import pdf as common_pdf
from common.calendars import date_text
from common.locks import office_lock
from common.pages.downloads import download
from common.pdf import Document, Section
from inventory.access import require
from inventory.choices import Role
from inventory.models import Office, Person
from maintenance.models import IncidentPhoto
from reports.models import SituationReport
from reports.situation.period import Period
from reports.situation.sections import Writer

USUAL_PERIOD = timedelta(hours=24)
FOLLOWS_ON_WITHIN = timedelta(hours=48)
LONGEST_DAYS = 366
EARLIEST_YEAR = 1900
LINES_TRIED = (12, 6, 3, 1)  # Under each heading, until it all fits one page.


def _period(office: Office, start: datetime | None, end: datetime | None) -> Period:
    now = timezone.now()
    for name, moment in [("from", start), ("until", end)]:
        if moment and moment.year < EARLIEST_YEAR:
            raise ValidationError({name: _("Check the year.")})
    end = min(end or now, now)
    if start is None:
        recent = SituationReport.objects.filter(office=office, end__gt=end - FOLLOWS_ON_WITHIN)
        last = recent.filter(end__lt=end).order_by("-end").first()
        start = last.end if last else end - USUAL_PERIOD
    if start >= end:
        raise ValidationError({"from": _("The period must begin before it ends, and before now.")})
    if end - start > timedelta(days=LONGEST_DAYS):
        message = _("A situation report covers at most %(days)d days.") % {"days": LONGEST_DAYS}
        raise ValidationError({"from": message})
    return Period(office, start, end)


def _photos(writer: Writer) -> list[IncidentPhoto]:
    """Choose the newest two, of different incidents where there are such."""
    rows = IncidentPhoto.objects.annotate(head=Coalesce(F("incident__merged_into"), F("incident")))
    keys = [story.incident.pk for story in writer.stories]
    rows = rows.filter(head__in=keys).select_related("incident__road").order_by("-pk")
    if (first := rows.first()) is None:
        return []
    second = rows.exclude(head=first.head).first() or rows.exclude(pk=first.pk).first()
    return [first, second] if second else [first]


def issue(
    actor: Person | None, office: Office, start: datetime | None = None, end: datetime | None = None
) -> SituationReport:
    """Issue the next report: by default from the last one until now.

    Asked again for a period of which there is nothing new to say, it gives the same report.
    """
    require(actor, Role.ENGINEER, office)
    period = _period(office, start, end)
    issued = SituationReport.objects.filter(office=office)
    touching = issued.filter(end__gte=period.start - timedelta(minutes=1), end__lt=period.end)
    writer = Writer(period, touching.order_by("-end", "-number").first())
    photos = _photos(writer)
    said = {
        "sections": writer.sections(),
        "captions": [": ".join(filter(None, [str(p.incident), p.caption[:100]])) for p in photos],
    }
    files = dict(
        zip(("first_photo", "second_photo"), (p.preview.name for p in photos), strict=False)
    )
    with office_lock(office):
        alike = issued.filter(start=period.start, end=period.end).first()
        if alike and all(alike.content[part] == said[part] for part in said):
            return alike
        last = issued.order_by("-number").values_list("number", flat=True).first() or 0
        report = SituationReport(office=office, number=last + 1, issued_by=actor, **files)
        report.start, report.end, report.known = period.start, period.end, period.known
        report.language = translation.get_language() or settings.LANGUAGE_CODE
        title = _("Situation report %(number)d") % {"number": report.number}
        report.content = said | {"title": title, "facts": _facts(report, alike)}
        report.save()
    return report


def _facts(report: SituationReport, replaced: SituationReport | None) -> list[str]:
    regional = report.office.regional

    def moment(at: datetime) -> str:
        return f"{date_text(regional.local(at).date(), regional)}, {regional.local(at):%H:%M}"

    period = {"start": moment(report.start), "end": moment(report.end)}
    issue = {"time": moment(report.issued_at), "person": report.issued_by or _("Command line")}
    facts = [
        report.office.name,
        _("From %(start)s until %(end)s") % period,
        _("Issued %(time)s: %(person)s") % issue,
    ]
    if replaced:
        facts.append(_("It replaces report %(number)d.") % {"number": replaced.number})
    return facts


@dataclass(frozen=True)
class _Photo:
    preview: FieldFile
    preview_url: str
    caption: str


def _document(report: SituationReport, most: int) -> Document:
    files = zip((report.first_photo, report.second_photo), report.content["captions"], strict=False)
    photos: list[Any] = [
        _Photo(file, f"/photo-{i}.jpg", text) for i, (file, text) in enumerate(files)
    ]
    sections = [
        (heading, lines[:most], len(lines[most:])) for heading, lines in report.content["sections"]
    ]
    context = {"report": report, "sections": sections, "photos": photos}
    section = Section("reports/situation_sheet.html", context, photos)
    return Document(str(report), f"situation-{report.number}", [section])


def pdf_of(report: SituationReport) -> bytes:
    """Give its PDF, which is laid out once and then kept."""
    if not report.pdf:
        content = _one_page(report)
        report.pdf.save(f"{report.uuid}.pdf", ContentFile(content), save=False)
        if not SituationReport.objects.filter(pk=report.pk, pdf="").update(pdf=report.pdf.name):
            report.pdf.delete(save=False)  # Another request was quicker.
            report.refresh_from_db()
    with report.pdf.open("rb") as file:
        stored: bytes = file.read()
    return stored


def _one_page(report: SituationReport) -> bytes:
    with translation.override(report.language):
        for most in LINES_TRIED[:-1]:
            with _document(report, most).laid_out() as (pages, write):
                if len(pages) == 1:
                    return write(pages)
        return _document(report, LINES_TRIED[-1]).pdf()


def file_of(report: SituationReport, extension: str) -> HttpResponse:
    name = f"situation-{report.number}.{extension}"
    if extension == "txt":
        return download(report.text.encode(), name, "text/plain; charset=utf-8")
    if extension != "pdf" or not (report.pdf or common_pdf.is_available()):
        raise Http404
    return download(pdf_of(report), name, "application/pdf", inline=True)
