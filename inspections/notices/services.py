"""Telling people: once for each state of a subject, in the product and by e-mail."""

import smtplib
import time
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.core import mail
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from common.jobs.periodic import AsOf
from common.regional import reading_as
from inspections.models import Notice, RainReading
from inspections.notices.models import WITHDRAWN
from inventory.choices import Role
from inventory.models import Office, Person

MAIL_IS_STALE_AFTER = timedelta(days=14)
MAIL_SECONDS_PER_SWEEP = 20


def staff(office: Office, role: Role = Role.ENGINEER) -> QuerySet[Person]:
    """Find those who work in the office now, with this role or a higher one."""
    members = office.memberships.filter(is_active=True, role__in=role.and_above)
    return Person.objects.filter(pk__in=members.values("person"))


class NoticeText(NamedTuple):
    title: str
    text: str = ""


def notify(
    office: Office,
    people: Iterable[Person],
    key: str,
    say: Callable[[], NoticeText],
    *,
    state: str = "",
    link: str = "",
    reading: RainReading | None = None,
) -> None:
    """Tell `people`, and whoever heard of it before, how a subject such as "incident:42" stands.

    A person is told if they have not heard of `key`, or last heard another `state` or a withdrawal.
    `say` is called for each of them, in their language. Call this inside the transaction that
    records the event. The next sweep sends the e-mail.
    """
    audience = set(people)
    if state:
        audience.update(_told(office, key))
    tell(office, audience, key, say, state=state, link=link, reading=reading)


def withdraw_notices(
    office: Office,
    key: str,
    say: Callable[[], NoticeText],
    *,
    link: str = "",
    applies_to: Callable[[Person], bool] = lambda person: True,
) -> None:
    """Tell those who heard of `key`, once, that it no longer holds."""
    if people := list(filter(applies_to, _told(office, key))):
        tell(office, people, key, say, state=WITHDRAWN, link=link)


def _told(office: Office, key: str) -> QuerySet[Person]:
    heard = Notice.objects.filter(office=office, key=key).standing()
    return staff(office, Role.VIEWER).filter(pk__in=heard.values("person"))


def unaware(people: QuerySet[Person], office: Office, key: str, state: str = "") -> list[Person]:
    """List those of `people` to whom this state of a subject would be news."""
    heard = Notice.objects.filter(office=office, key=key).saying(state)
    return list(people.exclude(pk__in=heard.values("person")))


def tell(
    office: Office,
    people: Iterable[Person],
    key: str,
    say: Callable[[], NoticeText],
    *,
    state: str = "",
    link: str = "",
    reading: RainReading | None = None,
) -> None:
    """Do as `notify` for these people alone, where each gets words of their own."""
    notices = []
    for person in people:
        language = translation.override(person.language or settings.LANGUAGE_CODE)
        with language, reading_as(lambda: [office.regional]):
            title, text = say()
        words = {"title": " ".join(title.split())[:300], "text": text, "state": state}
        notices.append(
            Notice(office=office, person=person, key=key, link=link, reading=reading, **words)
        )
    theirs = Notice.objects.filter(office=office, key=key, person__in=[n.person for n in notices])
    outdated = theirs.exclude(state=state) if state else theirs.filter(state=WITHDRAWN)
    with transaction.atomic():
        outdated.filter(is_replaced=False).update(is_replaced=True)
        Notice.objects.bulk_create(notices, ignore_conflicts=True)  # Those who know are skipped.


def mark_read(person: Person, notices: QuerySet[Notice]) -> None:
    notices.filter(person=person, read_at=None).update(read_at=timezone.now())


def send_mail(as_of: AsOf) -> None:
    """Send what is unsent. A mail server that is down raises, and the next sweep tries again."""
    if not settings.SENDS_MAIL:
        return
    recent = Notice.objects.filter(created_at__gt=timezone.now() - MAIL_IS_STALE_AFTER)
    unsent = recent.filter(mailed_at=None, is_replaced=False).exclude(person__email="")
    notices = list(unsent.select_related("person", "office").order_by("mail_error", "pk")[:200])
    if not notices:
        return
    deadline = time.monotonic() + MAIL_SECONDS_PER_SWEEP
    with mail.get_connection() as connection:
        for notice in notices:
            if time.monotonic() > deadline:
                return
            _send(notice, connection)


def _send(notice: Notice, connection: object) -> None:
    """Mail one notice, marking it first so that no restart or second sweep repeats it."""
    row = Notice.objects.filter(pk=notice.pk)
    if not row.filter(mailed_at=None).update(mailed_at=timezone.now(), mail_error=""):
        return
    link = settings.PUBLIC_URL and settings.PUBLIC_URL + notice.get_absolute_url()
    body = "\n\n".join(
        filter(None, [notice.title, notice.text, link, f"Slopekeeper, {notice.office}"])
    )
    try:
        mail.EmailMessage(
            notice.title, body, to=[notice.person.email], connection=connection
        ).send()
    except smtplib.SMTPRecipientsRefused as error:
        _note_refusal(row, error, next(iter(error.recipients.values()))[0])
    except smtplib.SMTPDataError as error:
        _note_refusal(row, error, error.smtp_code)
    except ValueError as error:  # An address that can't be written in a header.
        row.update(mail_error=str(error)[:300])
    except OSError:
        row.update(mailed_at=None)
        raise


def _note_refusal(row: QuerySet[Notice], error: Exception, code: int) -> None:
    """Record a mail server's refusal. A code from 500 up is final; a lower one is retried."""
    row.update(mail_error=str(error)[:300], **({} if code >= 500 else {"mailed_at": None}))
