"""Compiling the catalogues, and the check that keeps them whole."""

import gettext

import pytest
from django.core.management import call_command

from config.translation import catalogues
from config.translation.compiling import compile_stale
from config.translation.extracting import Key

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'


@pytest.fixture
def write(tmp_path):
    def catalogue(entries):
        file = tmp_path / "sources" / "ne" / "django.po"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(HEADER + entries, "utf-8")
        return file

    return catalogue


def test_a_catalogue_is_compiled_again_only_when_it_has_changed(write, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")  # So no gettext program can be found.
    compiled = tmp_path / "ne" / "LC_MESSAGES" / "django.mo"
    for word in ("बाटो", "सडक"):
        write(f'msgid "Road"\nmsgstr "{word}"\n')
        compile_stale(tmp_path, tmp_path / "sources")
        with compiled.open("rb") as stream:
            assert gettext.GNUTranslations(stream).gettext("Road") == word
    before = compiled.stat().st_ino
    compile_stale(tmp_path, tmp_path / "sources")
    assert compiled.stat().st_ino == before


@pytest.mark.parametrize(
    ("message", "entries", "cause"),
    [
        ("Road", "", "not in the catalogue"),
        ("Road", 'msgid "Road"\nmsgstr ""', "untranslated"),
        ("Road", '#, fuzzy\nmsgid "Road"\nmsgstr "सडक"', "fuzzy"),
        ("Road", 'msgid "Road"\nmsgstr "सडक"\n\nmsgid "Old"\nmsgstr "पुरानो"', "obsolete"),
        ("Road", 'msgid "Road"\nmsgstr "सडक"\n\n#~ msgid "Old"\n#~ msgstr "पुरानो"', "obsolete"),
        ("%(n)s m", 'msgid "%(n)s m"\nmsgstr "%(m)s मिटर"', "placeholders differ"),
        ("{n} m", 'msgid "{n} m"\nmsgstr "{n मिटर"', "placeholders differ"),
        ("%s m, %d", 'msgid "%s m, %d"\nmsgstr "%d, %s मिटर"', "placeholders differ"),
        ("%(n)s%%", 'msgid "%(n)s%%"\nmsgstr "%(n)s%"', "must be written %%"),
        ("Sheet 4", 'msgid "Sheet 4"\nmsgstr "फाराम ४"', "digits must be Western"),
    ],
)
def test_the_check_names_each_kind_of_fault(write, message, entries, cause):
    (problem,) = catalogues.problems(write(entries + "\n"), {Key(message): ["a.py"]})
    assert cause in problem


def test_an_update_keeps_translations_adds_the_new_and_drops_the_unused(write):
    file = write('msgid "Road"\nmsgstr "सडक"\n\nmsgid "Old"\nmsgstr "पुरानो"\n')
    catalogues.update(file, {Key("Road"): ["a.py"], Key("Site"): ["a.py"]})
    found = {message.id: message.string for message in catalogues.read(file) if message.id}
    assert found == {"Road": "सडक", "Site": ""}


def test_every_message_is_translated():
    """To mend a failure, run `python manage.py messages` and fill in what it lists."""
    call_command("messages", "--check")
