"""A road NM with four sites and a gauge, for files in the shapes that offices send."""

from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from common.tables.questions import UnansweredError
from inventory.loading.kinds import loadable
from inventory.loading.running import load_file
from inventory.models import Road
from inventory.roads import services as roads

FILES = Path(__file__).parent / "files"
# Due north, passing 10 m west of 27.81515, 84.50851 at 26+700.
LINE = [[84.5084, 27.57421], [84.5084, 27.9]]


class Loader:
    """Takes text, bytes, or the name of one of `FILES`."""

    def report(self, kind, content, **given):
        if isinstance(content, str):
            content = content.encode() if "\n" in content else (FILES / content).read_bytes()
        return load_file(None, loadable()[kind], content, "file", {"road": "NM"} | given)

    def __call__(self, kind, content, **given):
        report = self.report(kind, content, **given)
        assert [str(row) for row in report.bad_rows] == []
        return report

    def asks(self, kind, content, **given):
        """Return the keys of the questions."""
        with pytest.raises(UnansweredError) as asked:
            self.report(kind, content, **given)
        return [question.key for question in asked.value.questions]

    def refusal(self, kind, content, **given):
        """Return why the file, or its bad rows, did not load."""
        try:
            report = self.report(kind, content, **given)
        except ValidationError as error:
            return " ".join(error.messages)
        assert not report.is_saved
        return " ".join(map(str, report.bad_rows))


@pytest.fixture
def empty_road(office, clock, monkeypatch):
    monkeypatch.setattr("inventory.signals.file_loaded.receivers", [])  # The sweep is slow.
    clock("2026-12-01 12:00")
    roads.save_road(None, Road(office=office, code="NM", name="Highway", centre_line=LINE))
    return Loader()


@pytest.fixture
def read_in(empty_road):
    """NM-1 is at 2+459, NM-2 at 26+700, NM-3 at 27+050 and NM-27 at 33+100."""
    empty_road("sites", "base-sites.csv")
    return empty_road
