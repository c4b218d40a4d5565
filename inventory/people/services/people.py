"""Offices, people, their roles, passwords and API tokens."""

import hashlib
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common.flags import with_flag
from common.history import save_as
from common.locks import lock, lock_offices
from common.wiring import wiring
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import ApiToken, Membership, Office, Person
from inventory.people.services import administrators
from inventory.people.settings import OfficeSettings
from inventory.writing import NO_CHANGES, Changes, editing, lock_as

S = TypeVar("S", bound=OfficeSettings)


def office_named(actor: Person | None, name: str | None, role: Role = Role.VIEWER) -> Office:
    """Find an office by its name, which may be left out where there is only one."""
    offices = list(Office.objects.visible_to(actor, role))
    found = [each for each in offices if not name or each.name.casefold() == name.casefold()]
    if len(found) == 1:
        return found[0]
    if not offices:
        raise ValidationError(_("There is no office yet. Name one when you load a road."))
    known = ", ".join(office.name for office in offices)
    if name:
        message = _("There is no office “%(name)s”. There are: %(known)s.")
        raise ValidationError(message % {"name": name, "known": known})
    message = _("Say which office: %(known)s.") % {"known": known}
    raise ValidationError(with_flag(message, "--office"))


@transaction.atomic
def save_office(actor: Person | None, office: Office, changes: Changes = NO_CHANGES) -> Office:
    """Add or change an office. Whoever adds one is its first manager."""
    if office.pk:
        return writing.save(actor, office, Role.MANAGER, changes)
    if actor is not None and not actor.is_administrator:
        raise PermissionDenied(_("Only the person who runs this install can add an office."))
    save_as(writing.apply(office, changes), actor)
    if actor is not None:
        save_as(Membership(person=actor, office=office, role=Role.MANAGER), actor)
        vars(actor).pop("roles", None)
    return office


@transaction.atomic
def save_settings(actor: Person | None, settings: S, changes: Changes) -> S:
    """Change one kind of an office's settings. The first change stores their row."""
    lock_offices([settings.office])
    return writing.save(actor, settings.of(settings.office), Role.MANAGER, changes)


def can_administer(actor: Person | None, person: Person) -> bool:
    """Tell whether `actor` manages every office of `person`, as resetting a password needs."""
    if actor is None or actor.pk == person.pk:
        return True
    if person.is_administrator and not actor.is_administrator:
        return False
    return all(actor.roles.get(office) == Role.MANAGER for office in person.roles)


@transaction.atomic
def add_member(
    actor: Person | None,
    membership: Membership,
    *,
    username: str,
    existing: bool | None = None,
    **details: str,
) -> Membership:
    """Give a role to a new person, or with `existing` to the one who has this sign-in name.

    A script that leaves `existing` out means that person if it gives their very names.
    """
    lock_as(actor, membership, Role.MANAGER)
    person = Person.objects.filter(username__iexact=Person.normalize_username(username)).first()
    may_know = actor is None or actor.is_administrator or _has_worked_with(actor, person)
    full_name = details.get("full_name", "")
    if person and person.memberships.filter(office=membership.office).exists():
        raise ValidationError({"username": _("This person is in this office already.")})
    if existing is None and person and may_know:
        existing = (person.username, person.full_name) == (username, full_name)
    if existing:
        if not (person and may_know):
            message = _("Nobody in your offices signs in with this name. Ask who runs the install.")
            raise ValidationError({"username": message})
        if full_name and person.full_name.casefold() not in ("", full_name.casefold()):
            message = _("This sign-in name belongs to %(person)s.") % {"person": person}
            raise ValidationError({"username": message})
    elif person:
        message = _("This sign-in name is taken.")
        if may_know:
            choice = _("If you mean %(person)s, say that they already sign in with it.")
            message += " " + with_flag(choice % {"person": person}, "--existing")
        raise ValidationError({"username": message})
    else:
        person = Person(username=username, **details)
        person.set_unusable_password()
        save_as(person, actor)
    membership.person = person
    return save_as(membership, actor)


def _has_worked_with(actor: Person, person: Person | None) -> bool:
    return Membership.objects.filter(person=person, office__in=actor.roles).exists()


@transaction.atomic
def change_member(
    actor: Person | None, membership: Membership, changes: Changes, **details: Any
) -> Membership:
    """Change a role, and the person's `full_name`, `email` and `is_administrator`."""
    with editing(actor, membership, Role.MANAGER, changes):
        managers = membership.office.memberships.filter(role=Role.MANAGER, is_active=True)
        had_manager = managers.exists()
    if had_manager and not managers.exists():
        raise ValidationError(_("An office needs a manager. Appoint another first."))
    person = membership.person
    lock(person)  # They may work in other offices too.
    runs_install = details.pop("is_administrator", person.is_administrator)
    if any(getattr(person, field) != value for field, value in details.items()):
        _require_to_administer(actor, person)
        save_as(writing.apply(person, details), actor)
    if person.is_administrator and not person.memberships.filter(is_active=True).exists():
        administrators.end_on_leaving(actor, person)
    elif runs_install != person.is_administrator:
        administrators.appoint(actor, person, runs_install=runs_install)
    return membership


@dataclass(frozen=True)
class Duty:
    """Unfinished work that passes to a successor when its holder is transferred."""

    name: str
    label: StrOrPromise
    held_by: Callable[[Membership], QuerySet[Any]]
    give: Callable[[Person | None, Any, Person], object]  # The actor, the rows, the successor.


def successors(leaver: Membership) -> QuerySet[Membership]:
    at_work = leaver.office.memberships.filter(is_active=True, role__in=Role.INSPECTOR.and_above)
    return at_work.exclude(pk=leaver.pk).select_related("person")


@transaction.atomic
def hand_over(
    actor: Person | None, leaver: Membership, successor: Membership, *, leaves: bool
) -> dict[str, int]:
    """Pass on unfinished work, and count it by kind. What was signed or handed in stays theirs."""
    lock_as(actor, leaver, Role.MANAGER)
    if not successors(leaver).filter(pk=successor.pk).exists():
        raise ValidationError({"to": _("Choose someone else who inspects for this office.")})
    counts = {}
    for duty in wiring().DUTIES:
        held = duty.held_by(leaver)
        counts[duty.name] = held.count()
        duty.give(actor, held, successor.person)
    save_as(leaver, actor, _("Work handed over to %(person)s") % {"person": successor})
    if leaves and leaver.is_active:
        change_member(actor, leaver, {"is_active": False})
    return counts


def log_account_event(actor: Person | None, person: Person, what: str) -> None:
    """Put something that opens an account in the audit log."""
    Person.history.bulk_history_create(
        [person], update=True, default_user=actor, default_change_reason=what
    )


def password_path(actor: Person | None, membership: Membership) -> str:
    """Make a link at which the person chooses a password. It works once, and for three days."""
    require(actor, Role.MANAGER, membership.office)
    person = membership.person
    _require_to_administer(actor, person)
    log_account_event(actor, person, _("A password link was made"))
    return link_for(person)


class PasswordLinks(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        count = f"#{user.links_made}" if user.links_made else ""  # 0.1.0 counted none.
        return super()._make_hash_value(user, timestamp) + count


def link_for(person: Person) -> str:
    """Make a password link, which ends every earlier one."""
    Person.objects.filter(pk=person.pk).update(links_made=F("links_made") + 1)
    person.refresh_from_db(fields=["links_made"])
    key = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("choose-password", args=[key, PasswordLinks().make_token(person)])


def _require_to_administer(actor: Person | None, person: Person) -> None:
    if not can_administer(actor, person):
        message = _(
            "%(person)s has duties outside your offices, so you can change only their role."
        )
        raise PermissionDenied(message % {"person": person})


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def issue_token(person: Person, name: str) -> str:
    """Make an API token. It can't be shown again."""
    secret = secrets.token_hex(20)
    token = ApiToken(person=person, name=name, sha256=_hashed(secret))
    token.full_clean()
    token.save()
    log_account_event(person, person, _("API token “%(name)s” was made") % {"name": name})
    return secret


@transaction.atomic
def revoke_token(actor: Person, token: ApiToken) -> None:
    log_account_event(
        actor, token.person, _("API token “%(name)s” was revoked") % {"name": token.name}
    )
    token.delete()


@transaction.atomic
def revoke_tokens(actor: Person, membership: Membership) -> None:
    """Revoke all of a member's tokens, as when their phone or computer is lost."""
    require(actor, Role.MANAGER, membership.office)
    _require_to_administer(actor, membership.person)
    for token in membership.person.tokens.all():
        revoke_token(actor, token)


def holder_of(token: str) -> Person | None:
    return Person.objects.filter(tokens__sha256=_hashed(token)).first()
