"""How a contact's stretch follows a road that is measured again."""

from inventory.roads.remeasuring import Stationed
from maintenance.models import Contact

CONTACTS = Stationed(Contact, ("from_m", "until_m"))
