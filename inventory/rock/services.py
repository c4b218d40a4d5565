"""Every write to joint surveys."""

from functools import partial

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory import writing
from inventory.choices import Role
from inventory.ground import shapes
from inventory.models import JointSurvey, Person
from inventory.rock.models import MEASURES, MOST_SETS
from inventory.writing import NO_CHANGES, Changes, editing


class JointSet(shapes.JsonForm):
    dip_deg = forms.FloatField(label=gettext_lazy("Dip (°)"), min_value=0, max_value=90)
    dip_direction_deg = forms.FloatField(
        label=gettext_lazy("Dip direction (°)"), min_value=0, max_value=360
    )


LISTS: shapes.Cleaners = {"joint_sets": lambda given: shapes.rows_of(given, JointSet, MOST_SETS)}


def role_to_change(actor: Person | None, survey: JointSurvey) -> Role:
    """Return the role needed: an inspector may mend their own."""
    is_own = survey.pk is None or (actor is not None and survey.added_by_id == actor.pk)
    return Role.INSPECTOR if is_own else Role.ENGINEER


def save_survey(
    actor: Person | None, survey: JointSurvey, changes: Changes = NO_CHANGES
) -> JointSurvey:
    role = partial(role_to_change, actor)
    with editing(actor, survey, role, shapes.cleaned(changes, LISTS)) as stored:
        if stored is None:
            survey.added_by = actor
        elif stored.site_id != survey.site_id:
            raise ValidationError({"site": _("A survey stays with its site.")})
        today = survey.site.office.regional.today()
        survey.date = survey.date or today
        if survey.date > today:
            raise ValidationError({"date": _("This date is in the future.")})
        if all(getattr(survey, name) in (None, []) for name in MEASURES):
            raise ValidationError(_("Give a joint set, the face or the size of a block."))
    return survey


def delete_survey(actor: Person | None, survey: JointSurvey) -> None:
    writing.delete(actor, survey, partial(role_to_change, actor))
