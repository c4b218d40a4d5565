"""A form that is sent twice is carried out once, and gets the same answer twice.

`{% post_tokens %}` puts a random key in each form. The first sending claims it with a receipt,
and a second waits for the first one's answer.
"""

import hashlib
import json
import time
from base64 import urlsafe_b64encode
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from cryptography.fernet import Fernet
from django.contrib import messages
from django.db import DatabaseError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from common.jobs import clock
from common.jobs.periodic import AsOf
from common.pages.models import Receipt

KEY_FIELD = "form_key"
LONGEST_WAIT = timedelta(seconds=60)
KEPT_FOR = timedelta(days=7)


def mark_done(response: HttpResponse) -> HttpResponse:
    """Mark a page as the answer to a form that was carried out. A redirect needs no mark."""
    response.is_done = True  # type: ignore[attr-defined]
    return response


def was_saved_with_other_values(request: HttpRequest) -> bool:
    """Tell whether this very form was saved before, and then changed, as after pressing Back."""
    return KEY_FIELD in request.POST and _receipts(request).exclude(answer="").exists()


def _receipts(request: HttpRequest) -> QuerySet[Receipt]:
    return Receipt.objects.filter(key_sha256=_key_hash(request))


def _key_hash(request: HttpRequest) -> str:
    return hashlib.sha256(f"{request.user.pk} {request.POST[KEY_FIELD]}".encode()).hexdigest()


def _content_hash(request: HttpRequest) -> str:
    digest = hashlib.sha256(json.dumps([request.path, sorted(request.POST.lists())]).encode())
    for _name, uploads in request.FILES.lists():
        for upload in uploads:
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
    return digest.hexdigest()


def _cipher(request: HttpRequest) -> Fernet:
    """Derive the cipher from the key, which is not stored: an answer may hold a password link."""
    return Fernet(urlsafe_b64encode(hashlib.sha256(request.POST[KEY_FIELD].encode()).digest()))


def _queued_messages(request: Any) -> list[Any]:
    return [(each.level, str(each.message)) for each in request._messages._queued_messages]


class ResendMiddleware(MiddlewareMixin):
    def process_view(self, request: Any, view: Callable[..., Any], *_route: Any) -> Any:
        """Claim the form's key, or answer as the sending that holds it was answered."""
        is_page = request.method == "POST" and not getattr(view, "csrf_exempt", False)
        if not (is_page and request.user.is_authenticated and KEY_FIELD in request.POST):
            return None
        if request.headers.get("HX-Request"):  # A recalculation, which saves nothing.
            return None
        names: dict[str, Any] = {
            "key_sha256": _key_hash(request),
            "content_sha256": _content_hash(request),
        }
        while True:
            receipt, is_first = Receipt.objects.get_or_create(person=request.user, **names)
            if is_first:
                request.receipt = receipt
                return None
            if receipt.answer:
                return _repeat(request, receipt)
            if not clock.is_within(receipt.sent_at, LONGEST_WAIT):
                detail = _(
                    "This form was sent before. See whether it was saved, then open it anew."
                )
                return render(request, "500.html", {"detail": detail}, status=409)
            time.sleep(0.1)

    def process_response(self, request: Any, response: Any) -> Any:
        """Keep the answer to a form that was carried out, and free the key of any other."""
        if receipt := getattr(request, "receipt", None):
            with suppress(DatabaseError):  # The person must still hear what became of the form.
                if response.status_code == 302 or getattr(response, "is_done", False):
                    answer = [response.get("Location"), response.text, _queued_messages(request)]
                    receipt.answer = _cipher(request).encrypt(json.dumps(answer).encode()).decode()
                    receipt.save(update_fields=["answer"])
                elif response.status_code != 500:  # A crash may have come after the save.
                    receipt.delete()
        return response


def _repeat(request: HttpRequest, receipt: Receipt) -> HttpResponse:
    location, page, told = json.loads(_cipher(request).decrypt(receipt.answer))
    if timezone.now() - receipt.sent_at > LONGEST_WAIT:  # What was said then may be untrue now.
        told = [(messages.INFO, _("This form was sent before, so nothing more was saved."))]
    for level, text in told:
        messages.add_message(request, level, text)
    return HttpResponseRedirect(location) if location else HttpResponse(page)


def discard_old_receipts(as_of: AsOf) -> None:
    old = Receipt.objects.filter(sent_at__lt=timezone.now() - KEPT_FOR)
    if old.exists():
        old.delete()
