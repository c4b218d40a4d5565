"""The page that sets up a phone. No sign-in: a phone opens it before it can trust the server."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import reverse

from config.operations import https


def _link(address: str) -> dict[str, str]:
    import segno

    return {"address": address, "qr": segno.make_qr(address).svg_data_uri(scale=6, light="#fff")}


@login_not_required
def set_up(request: HttpRequest) -> HttpResponse:
    host = split_domain_port(request.get_host())[0]
    is_local = host in settings.LOOPBACK_HOSTS
    context: dict[str, Any]
    if served := https.served:
        shared = [str(each) for each in served.addresses if not each.is_loopback]
        choices = shared or [str(served.addresses[0])]
        host = next((each for each in (request.GET.get("at"), host) if each in choices), choices[0])
        context = {
            "certificate": _link(
                f"http://{host}:{served.plain_port}{reverse('phone-certificate')}"
            ),
            "form": _link(f"https://{host}:{served.port}{reverse('form')}"),
            "fingerprint": served.fingerprint,
            "others": [each for each in choices if each != host],
            "is_ready": bool(shared),
        }
    else:
        is_public = settings.PUBLIC_URL.startswith("https://")
        root = settings.PUBLIC_URL if is_public else request.build_absolute_uri("/").rstrip("/")
        is_reached = is_public or not is_local
        context = {
            "form": _link(root + reverse("form")) if is_reached else None,
            "is_ready": is_reached and root.startswith("https://"),
        }
    return render(request, "config/phones.html", context)


@login_not_required
def certificate(request: HttpRequest) -> HttpResponse:
    if https.served is None:
        raise Http404
    return HttpResponse(https.served.authority_pem, content_type="application/x-x509-ca-cert")
