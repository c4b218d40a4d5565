"""Who may see and do what. Every read starts from `visible_to`; every write calls `require`."""

from typing import TYPE_CHECKING, Any, Self, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext as _

from inventory.choices import Role

if TYPE_CHECKING:
    from inventory.models import Office, Person

from django.shortcuts import get_object_or_404

from common.locks import office_of

M = TypeVar("M", bound=models.Model)


class OfficeQuerySet(models.QuerySet[M]):
    """For a model whose `office_path` leads to the office that owns it."""

    def visible_to(self, actor: "Person | None", role: Role = Role.VIEWER) -> Self:
        """Select the rows of the offices where `actor` has `role`.

        The command line (None) has all.
        """
        if actor is None:
            return self.all()
        path = self.model.office_path  # type: ignore[attr-defined]
        return self.filter(**{f"{path}__in": actor.office_ids(role)})


def require(actor: "Person | None", role: Role, office: "Office") -> None:
    if actor is not None and not actor.has_role(role, office):
        raise PermissionDenied(
            _("This needs the role “%(role)s” in %(office)s.")
            % {"role": role.label, "office": office}
        )


def require_anywhere(actor: "Person", role: Role) -> None:
    """Refuse a person who has the role in no office.

    For a page that is opened before its office is chosen.
    """
    if not actor.office_ids(role):
        raise PermissionDenied(_("This needs the role “%(role)s”.") % {"role": role.label})


def person_of(request: Any) -> "Person":
    """Return the person who is signed in.

    Pages and the API both refuse a request with nobody signed in before it reaches a view.
    """
    return cast("Person", request.user)


def find(
    request: Any,
    rows: models.QuerySet[M] | models.Manager[M],
    role: Role = Role.VIEWER,
    **lookup: object,
) -> M:
    """Find a record for the person who asks: another office's is a 404, too low a role a 403."""
    person = person_of(request)
    record: M = get_object_or_404(cast(Any, rows).visible_to(person), **lookup)
    if role != Role.VIEWER:
        require(person, role, office_of(record))
    return record


def own_first(person: "Person", office_path: str) -> models.Case:
    """Order records of one code by the person's offices, before any that they have left."""
    offices = enumerate(person.office_ids())
    places = [models.When(then=place, **{office_path: pk}) for place, pk in offices]
    return models.Case(*places, default=models.Value(len(places)))
