"""How upper apps hear of changes to plans."""

from django.dispatch import Signal

# Inside the transaction of the last signature, or of a load. Takes `plans`, a list, and `actor`.
plans_approved = Signal()
