"""The field form's page, service worker and manifest.

They hold nothing personal and need no sign-in, so that a phone can keep and update them whoever
holds it. The form asks the API who that is.
"""

import base64
import hashlib
import json
from pathlib import Path

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import resolve, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page

from common.wiring import wiring

FOLDER = "inspections/field"
SHARED = [
    "common/logo.svg",
    "common/sketchpad.css",
    "common/sketchpad.js",
    "inventory/ranks.css",
    "common/two_dates.css",
    "common/two_dates.js",
    "common/bikram_sambat.js",
    "common/month_picker.js",
    "common/spelling.js",
]
ICON_SIZES = [192, 512]


def _path(name: str) -> Path:
    return Path(str(finders.find(name)))


def static_files() -> list[str]:
    """List the files that a phone keeps, so that the form opens with no network."""
    folder = _path(f"{FOLDER}/main.js").parent
    own = sorted(f"{FOLDER}/{file.relative_to(folder).as_posix()}" for file in folder.rglob("*.*"))
    added = [name for each in wiring().FORM_EXTENSIONS for name in (each.module, *each.files)]
    return [*own, *SHARED, *added]


def _page() -> str:
    files = static_files()
    config = {
        "api": reverse("api:field-session").removesuffix("field/session/"),
        "form": reverse("form"),
        "worker": reverse("form-worker"),
        "language": reverse("language"),
        "signIn": reverse("sign-in"),
        "signOut": reverse("sign-out"),
        "setUp": reverse("phone-set-up"),
        "modules": [static(each.module) for each in wiring().FORM_EXTENSIONS],
    }
    context = {
        "config": config,
        "scripts": [name for name in files if name.endswith(".js")],
        "styles": [name for name in reversed(files) if name.endswith(".css")],
    }
    return render_to_string("inspections/form.html", context)


@login_not_required
@cache_control(no_cache=True)
def form(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_page())


def _integrity(content: bytes) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(content).digest()).decode()


@login_not_required
@cache_control(no_cache=True)
@gzip_page
def worker(request: HttpRequest) -> HttpResponse:
    """Serve the service worker, with the hash of each file that it keeps.

    It changes whenever a file or the language does, which is what makes a phone update.
    """
    messages = reverse("js-messages")
    contents = {static(name): _path(name).read_bytes() for name in static_files()} | {
        reverse("form"): _page().encode(),
        messages: resolve(messages).func(request).content,
    }
    files = [{"url": url, "integrity": _integrity(content)} for url, content in contents.items()]
    build = {"version": _integrity(json.dumps(files).encode()), "files": files}
    script = _path("inspections/field_worker.js").read_text("utf-8")
    source = f"const BUILD = {json.dumps(build)};\n{script}"
    return HttpResponse(source, content_type="text/javascript")


@login_not_required
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {"src": static(f"inspections/icon-{size}.png"), "sizes": f"{size}x{size}"}
        for size in ICON_SIZES
    ]
    content = {
        "name": "Slopekeeper",
        "description": _("Inspection sheets that work with no signal."),
        "start_url": reverse("form"),
        "scope": "/",  # The sign-in page must open inside the installed app.
        "display": "standalone",
        "theme_color": "#16302e",
        "background_color": "#eef2f1",
        "icons": [icon | {"type": "image/png"} for icon in icons],
    }
    return JsonResponse(content, content_type="application/manifest+json")


def load_outbox(request: HttpRequest) -> HttpResponse:
    return redirect(f"{reverse('form')}#/load")
