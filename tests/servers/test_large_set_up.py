"""The compose file's processes behind the shipped proxy settings, with PostgreSQL and Redis."""

import io
import os
import re
import zipfile
from uuid import uuid4

from PIL import Image

from tests.builders import PASSWORD
from tests.servers.installs import set_up
from tests.servers.processes import wait_for


def test_it_serves_an_office(subtests):
    """One start for all of these, since it takes long."""
    with set_up("large") as install:
        browser = install.start().client()
        links = re.findall(r"https://\S+/set-up/\S+", wait_for(lambda: _greeted(install), "links"))
        link = next(each for each in links if browser.get(each).ok)
        names = {"name": "Bharatpur", "full_name": "Sita", "username": "sita"}
        home = browser.submit(link, **names, password1=PASSWORD, password2=PASSWORD)
        assert "account-menu" in home.text
        api = install.client(install.add_user("ram", "engineer"))
        for check in (_https_only, _sweep_runs, _worker_backs_up, _large_photos, _outages):
            with subtests.test(check.__name__):
                check(install, browser, api)
        log = (install.data / "logs/slopekeeper.log").read_text()
        assert "Wrote" in log
        assert install.postgres.password not in log


def _greeted(install):
    logs = install.logs()
    return logs if logs.count("/set-up/") == 2 else None


def _https_only(install, browser, api):
    checked = install.run("check", "--deploy", "--fail-level=WARNING")
    assert "no issues (0 silenced)" in checked.stdout
    assert all(cookie.secure for cookie in browser.cookies)
    assert "max-age=31536000" in browser.get("/sites/").headers["Strict-Transport-Security"]
    plain = browser.get(f"http://localhost:{install.proxy.http_port}/", allow_redirects=False)
    assert plain.headers["Location"].startswith("https://localhost")


def _sweep_runs(install, browser, api):
    wait_for(lambda: api.get("/health/").json()["sweep"] == "ok", "a sweep")


def _worker_backs_up(install, browser, api):
    headers = {"X-CSRFToken": browser.cookies["csrftoken"], "Referer": install.url}
    job = browser.post("/api/v1/backups/", headers=headers).headers["Location"]
    wait_for(lambda: browser.get(job).json()["state"] in ("done", "failed"), "the backup")
    name = browser.get("/api/v1/backups/").json()[0]["name"]
    archive = zipfile.ZipFile(io.BytesIO(browser.get(f"/install/backups/{name}").content))
    assert "database.sqlite3" in archive.namelist()


def _large_photos(install, browser, api):
    """Twelve full-size photos pass the proxy, and a file over the limit is told the limit."""
    road = {"office": 1, "code": "TR", "name": "Test road", "start_m": 0, "end_m": 9000}
    api.post("/api/v1/roads/", json=road).raise_for_status()
    api.post("/api/v1/sites/", json={"road": "TR", "from_m": 100}).raise_for_status()
    visit = {"site": "TR-1", "date": "2026-10-20", "description": "Crack at the toe"}
    address = f"/api/v1/inspections/{(uuid := uuid4())}/"
    api.put(address, json=visit).raise_for_status()
    noise = io.BytesIO()
    Image.frombytes("L", (4000, 3000), os.urandom(12_000_000)).save(noise, "JPEG", quality=85)
    assert noise.tell() > 7 * 2**20

    def send(content):
        files = {"file": ("a.jpg", content)}
        return api.put(f"/api/v1/photos/{uuid4()}/", data={"inspection": uuid}, files=files)

    assert [send(noise.getvalue()).status_code for _ in range(12)] == [201] * 12
    refusal = send(noise.getvalue() + bytes(50 * 2**20))
    assert (refusal.status_code, "50 MB" in refusal.text) == (400, True)
    assert api.get(address).json()["description"] == "Crack at the toe"


def _outages(install, browser, api):
    install.postgres.kill()
    reply = api.get("/api/v1/sites/")
    assert (reply.status_code, reply.json()["code"]) == (503, "database_down")
    page = browser.get("/sites/")
    assert (page.status_code, "can’t be reached" in page.text) == (503, True)
    assert api.get("/health/").json()["database"] == "unreachable"
    install.postgres.start().wait()
    install.webs[0].kill()
    assert [api.get("/api/v1/sites/").status_code for _ in range(20)] == [200] * 20
