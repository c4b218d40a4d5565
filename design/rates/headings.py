"""The headings of the department's forms, which an office can change."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

LONGEST = 150
HEADINGS: dict[str, Any] = {
    "letterhead": "",
    "quantities": _("Detailed estimate of quantities"),
    "abstract": _("Abstract of cost"),
    "analyses": _("Rate analysis"),
    "bill_of_quantities": _("Bill of quantities"),
    "sanction": _("Estimate for sanction"),
    "measurements": _("Measurement book"),
    "running_bill": _("Running bill"),
    "certificate": _("Completion certificate"),
    "item": _("No."),
    "work": _("Description of work"),
    "clause": _("Specification clause"),
    "unit": _("Unit"),
    "number": _("How many"),
    "length": _("Length (m)"),
    "breadth": _("Breadth (m)"),
    "height": _("Height (m)"),
    "quantity": _("Quantity"),
    "rate": _("Unit price"),
    "amount": _("Amount"),
    "remarks": _("Remarks"),
    "previous": _("Previous bills"),
    "this": _("This bill"),
    "to_date": _("To date"),
}


def with_defaults(own: dict[str, str]) -> dict[str, str]:
    return {key: own.get(key) or str(usual) for key, usual in HEADINGS.items()}


def validate_headings(own: Any) -> None:
    if not isinstance(own, dict) or not own.keys() <= HEADINGS.keys():
        message = gettext("The headings are: %(keys)s.")
        raise ValidationError(message % {"keys": ", ".join(HEADINGS)})
    if not all(isinstance(text, str) and len(text) <= LONGEST for text in own.values()):
        raise ValidationError(
            gettext("A heading has at most %(most)d letters.") % {"most": LONGEST}
        )
