"""The form that saves a calculation."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inventory.fields import StationField
from inventory.models import Site


class SaveCalculationForm(forms.Form):
    """`plan` is empty, `new`, a draft's UUID, or the id of a design that this one replaces."""

    prefix = "save"
    use_required_attribute = False

    name = forms.CharField(label=_("Name"), max_length=120, required=False)
    site = forms.CharField(label=_("Site"), help_text=_("Its code, such as NM-7."))
    plan = forms.ChoiceField(label=_("Add it to"), required=False)
    from_m = StationField(label=_("Starts at"), required=False)

    def __init__(self, site: Site | None, *, has_quantities: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [("new", gettext("A new plan")), ("", gettext("No plan yet"))]
        if site:
            del self.fields["site"]
            self.initial.setdefault("from_m", site.from_m)
            for plan in site.plans.drafts().prefetch_related("designs__calculation").order_by("pk"):
                replacing = gettext("%(plan)s, in place of %(design)s")
                choices[:0] = [(str(plan.uuid), plan.title)] + [
                    (str(each.pk), replacing % {"plan": plan, "design": each})
                    for each in plan.designs.all()
                ]
        field: Any = self.fields["plan"]
        field.choices = choices
        self.initial.setdefault("plan", choices[0][0])
        if not has_quantities:
            del self.fields["plan"], self.fields["from_m"]
