"""What differs on other Pythons, on Windows, and with other people's servers."""

import io
import runpy
import sqlite3
import sys
import tomllib
import traceback
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import environ
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from config.operations import addresses, stores
from inventory.models import Site

ROOT = Path(__file__).parents[2]
PREPARING = str(ROOT / "scripts" / "preparing.py")


@pytest.mark.parametrize("version", [(3, 10, 9), (3, 15, 0)])
def test_another_python_gets_a_plain_refusal(monkeypatch, version):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", version)
        with pytest.raises(SystemExit, match=r"installs on Python 3\.11 to 3\.14"):
            runpy.run_path(PREPARING)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == ">=3.11,<3.15"
    assert "Python 3.11 to 3.14" in (ROOT / "README.md").read_text()


def test_pango_is_sought_under_its_windows_name(monkeypatch, tmp_path):
    has_pango_dll = runpy.run_path(PREPARING)["has_pango_dll"]
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", f"elsewhere;{tmp_path}")
    assert not has_pango_dll()
    (tmp_path / "libpangoft2-1.0-0.dll").touch()  # As weasyprint/text/ffi.py names it.
    assert has_pango_dll()


def test_more_sites_than_sqlite_has_variables(road, load):
    load(
        "sites",
        "s_no,from\n" + "".join(f"{n},1+{n % 1000:03}\n" for n in range(1, 1101)),
        "--road=TR",
    )
    variables = sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER
    usual = connection.connection.setlimit(variables, 1050)
    try:
        load("sites", "s_no,from\n1101,3+000\n", "--road=TR")
        for field in ("pk", "code", "uuid"):
            keys = list(Site.objects.exclude(s_no=7).values_list(field, flat=True))
            assert Site.objects.exclude(**{f"{field}__in": keys}).get().s_no == 7
    finally:
        connection.connection.setlimit(variables, usual)
    assert Site.objects.count() == 1101


@pytest.fixture
def read(monkeypatch):
    def from_environment(url):
        monkeypatch.setenv("AN_ADDRESS", url)
        return addresses.address(environ.Env(), "AN_ADDRESS")

    return from_environment


@pytest.mark.parametrize(
    ("typed", "meant"),
    [(each, each) for each in ("se#cret", "se/cr?et", "se@cr:et", "[secret]", "12/34", "a+b c")]
    + [("se%23cret", "se#cret")],
)
def test_a_password_is_read_as_typed(read, typed, meant, tmp_path):
    mail = addresses.mail_settings(read(f"smtp+tls://me@example.org:{typed}@mail.test:587"))
    found = [mail[f"EMAIL_{name}"] for name in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")]
    assert found == ["me@example.org", meant, "mail.test", 587]
    assert stores.database(read(f"postgres://me:{typed}@db.test/s"), tmp_path)["PASSWORD"] == meant


@pytest.mark.parametrize(
    ("url", "switch", "port"),
    [
        ("smtps://mail.test:465", "EMAIL_USE_SSL", 465),
        ("smtps://mail.test", "EMAIL_USE_SSL", 465),
        ("smtps://mail.test:587", "EMAIL_USE_TLS", 587),
    ],
)
def test_port_465_is_encrypted_from_the_first_byte(url, switch, port):
    mail = addresses.mail_settings(url)
    assert [name for name in mail if name.startswith("EMAIL_USE")] == [switch]
    assert mail["EMAIL_PORT"] == port


@pytest.mark.parametrize("url", ["smtp://me:hidden", "me:hidden@mail.test", "x://me:hidden@a:b"])
def test_a_misshapen_address_is_refused_unprinted(read, url):
    with pytest.raises(ImproperlyConfigured, match="must be like") as refusal:
        addresses.mail_settings(read(url))
    assert "hidden" not in "".join(traceback.format_exception(refusal.value))


@pytest.mark.parametrize("character", ["\ufffe", "\uffff", "\x0b"])
def test_a_workbook_is_well_formed_whatever_was_typed(site, viewer, pages, character):
    Site.objects.update(description=f"Loose{character}rock")
    book = zipfile.ZipFile(io.BytesIO(pages(viewer).get("/sites/?export=xlsx").getvalue()))
    parts = [ElementTree.fromstring(book.read(name)) for name in book.namelist()]
    assert any("Loose" in text for part in parts for text in part.itertext())
