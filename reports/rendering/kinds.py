"""A kind of report, declared once for the command line, the pages and the API."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django_stubs_ext import StrOrPromise

from inventory.loading.kinds import Scope
from inventory.loading.running import read_options
from inventory.models import Person
from reports.rendering.content import Report
from reports.rendering.options import ReportOptions


@dataclass(frozen=True)
class ReportKind:
    name: str
    label: StrOrPromise
    build: Callable[[Scope], Report]
    options: type[forms.Form] = ReportOptions

    def report(self, actor: Person | None, given: Mapping[str, Any]) -> Report:
        """Build the report. `given` holds `office` and the kind's own options."""
        options = read_options(self.options, given)
        return self.build(Scope(actor, given.get("office") or "", options))
