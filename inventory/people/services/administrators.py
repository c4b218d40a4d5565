"""Running the install: a duty that several can hold and pass on, and that ends when they leave."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from common.history import save_as
from common.locks import advisory_lock, lock
from inventory.models import Person


@advisory_lock("administrators")
def appoint(actor: Person | None, person: Person, *, runs_install: bool) -> None:
    """Give the duty to a person, or take it from them."""
    holders = Person.objects.filter(is_administrator=True)
    if actor is not None and not holders.filter(pk=actor.pk).exists():
        raise PermissionDenied(_("Only someone who runs this install can say who else does."))
    lock(person)
    if runs_install and not person.memberships.filter(is_active=True).exists():
        message = _("%(person)s works in no office, so can’t run the install.")
        raise ValidationError(message % {"person": person})
    if not runs_install:
        _require_another(person)
    person.is_administrator = runs_install
    save_as(person, actor)


@advisory_lock("administrators")
def end_on_leaving(actor: Person | None, person: Person) -> None:
    """End the duty with the last role. A manager may end it for a last holder who has gone."""
    if actor == person:
        _require_another(person)
    person.is_administrator = False
    save_as(person, actor, _("Their last role ended"))


def _require_another(person: Person) -> None:
    if not Person.objects.filter(is_administrator=True).exclude(pk=person.pk).exists():
        raise ValidationError(_("Someone must run the install. Pass that on first."))
