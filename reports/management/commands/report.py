"""`report NAME --out FILE`."""

from pathlib import Path
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.management import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from common.commands import DataCommand, add_form_flags
from inventory.loading.kinds import Scope
from inventory.loading.running import read_options
from inventory.models import Site
from reports.printing.catalogue import REPORTS, check_format, report_file
from reports.printing.sheet_4 import four_sheets
from reports.rendering.options import FiscalYearField
from reports.situation import services as situation
from reports.situation.forms import PeriodForm


class SheetOptions(forms.Form):
    site = forms.CharField(label="The site's code, such as NM-7")
    fiscal_year = FiscalYearField()


class Command(DataCommand):
    help = "Write a report as a PDF or a workbook, by the extension of its file."

    def add_arguments(self, parser: CommandParser) -> None:
        names = parser.add_subparsers(dest="name", required=True, metavar="NAME")
        reports: list[Any] = [
            (kind.name, str(kind.label), kind.options) for kind in REPORTS.values()
        ]
        reports.append(("situation", "Issue a situation report, as .pdf or .txt", PeriodForm))
        for name, label, options in [("sheets", "A site's four sheets", SheetOptions), *reports]:
            own = names.add_parser(name, help=label)
            own.add_argument("--out", type=Path, metavar="FILE", required=True)
            own.add_argument("--office", help="may be left out where there is only one")
            add_form_flags(own, options)

    def run(self, *, name: str, out: Path, **options: Any) -> None:
        extension = out.suffix.lower().removeprefix(".")
        if name == "sheets":
            self.save_file(out, self.sheets(extension, options))
            return
        if name == "situation":
            self.save_file(out, self.situation(out, options))
            return
        check_format(extension)
        report = REPORTS[name].report(None, options)
        file = report_file(report, extension, lambda done, of: self.note(f"Row {done} of {of}…"))
        self.save_file(out, file.content)

    def situation(self, out: Path, given: dict[str, Any]) -> bytes:
        """Check the file's name first, since an issued report takes a number."""
        if (suffix := out.suffix.lower()) not in (".pdf", ".txt"):
            raise ValidationError(_("A situation report is written as a .pdf or a .txt."))
        out.parent.stat()
        office = Scope(None, given.get("office") or "").office
        with timezone.override(office.time_zone):
            period = read_options(PeriodForm, given)
        report = situation.issue(None, office, period["from"], period["until"])
        return situation.pdf_of(report) if suffix == ".pdf" else report.text.encode()

    def sheets(self, extension: str, given: dict[str, Any]) -> bytes:
        if extension != "pdf":
            raise ValidationError(_("The four sheets are written as a .pdf."))
        options = read_options(SheetOptions, given)
        sites = Site.objects.with_road().named(options["site"])
        site = Scope(None, given.get("office") or "").narrow(sites).first()
        if site is None:
            raise ValidationError(_("There is no site “%(code)s”.") % {"code": options["site"]})
        return four_sheets(site, options["fiscal_year"]).pdf()
