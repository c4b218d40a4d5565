"""HTTPS for an office with no domain. OpenSSL, through `ssl`, judges the certificates."""

import http.client
import ssl
from ipaddress import IPv4Address

import pytest
from django.core.management import CommandError

from config.operations import https
from config.operations.certificates import Authority


def scheme_app(environ, start_response):
    start_response("200 OK", [])
    return [environ["wsgi.url_scheme"].encode()]


def fetch(trusted):
    context = ssl.create_default_context(cadata=trusted.decode())
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    connection = http.client.HTTPSConnection("127.0.0.1", https.served.port, context=context)
    try:
        connection.request("GET", "/")
        return connection.getresponse().read()
    finally:
        connection.close()


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


def test_a_phone_that_took_the_certificate_once_trusts_the_server_after_a_restart(client, db):
    with https.serving(scheme_app, "127.0.0.1", 0, 8000):
        trusted = client.get("/phones/slopekeeper.crt").content
        page = client.get("/phones/").text
        assert f"https://127.0.0.1:{https.served.port}/form/" in page
        assert "http://127.0.0.1:8000/phones/slopekeeper.crt" in page
    assert b"PRIVATE" not in trusted
    with https.serving(scheme_app, "127.0.0.1", 0, 8000):
        assert fetch(trusted) == b"https"


def test_the_authority_cannot_vouch_for_a_public_address(monkeypatch):
    issue = Authority.issue
    public = IPv4Address("203.0.113.7")  # Only written into the certificate.
    monkeypatch.setattr(Authority, "issue", lambda self, own, to: issue(self, [*own, public], to))
    with (
        https.serving(scheme_app, "127.0.0.1", 0, 8000),
        pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree"),
    ):
        fetch(https.served.authority_pem)


def test_a_host_that_is_no_private_address_is_refused():
    with pytest.raises(CommandError, match="no private IPv4 address"):
        https.addresses_of("roads.example")


def test_without_https_the_page_says_how_to_get_it(client, db):
    assert "--https" in client.get("/phones/").text
    page = client.get("/phones/", secure=True).text
    assert "--https" not in page
    assert "https://testserver/form/" in page
