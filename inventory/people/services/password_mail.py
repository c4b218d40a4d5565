"""A link for a new password, by e-mail. The page never says whether an address is known."""

from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from inventory.models import Person
from inventory.people.services import people

AT_MOST_EVERY = timedelta(minutes=10)


def is_offered() -> bool:
    """Tell whether a password link can be sent by e-mail.

    A server that answers to any name must not put the name that it was asked by in a link.
    """
    return settings.SENDS_MAIL and bool(settings.PUBLIC_URL or "*" not in settings.ALLOWED_HOSTS)


def ask(email: str, origin: str) -> None:
    at_work = Person.objects.filter(email__iexact=email, memberships__is_active=True).distinct()
    now = timezone.now()
    recent = Job.objects.filter(kind=MAIL.name, created_at__range=(now - AT_MOST_EVERY, now))
    for person in at_work:
        if not recent.filter(arguments__person=person.pk).exists():
            arguments = {"person": person.pk, "origin": settings.PUBLIC_URL or origin}
            jobs.enqueue(MAIL, None, "Password link", arguments)


def _send(job: Job) -> None:
    person = Person.objects.get(pk=job.arguments["person"])
    body = _(
        "Someone asked for a new Slopekeeper password for “%(name)s”. Choose one at this link, "
        "which works once and for three days:\n\n%(link)s\n\n"
        "If it was not you, do nothing: your password stays as it is."
    ) % {"name": person.username, "link": job.arguments["origin"] + people.link_for(person)}
    send_mail(_("Choose a new Slopekeeper password"), body, None, [person.email])


MAIL = jobs.Kind("password-link", _send)
