"""Where upper apps add to the register's pages, from their own `extensions` modules."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from common.extensions import Panel, Registry
from inventory.models import Membership, Office, Person, Site

site_actions = Registry[Panel]()  # Buttons beside a site's name.
site_panels = Registry[Panel]()  # The wide column of a site's page.
site_side_panels = Registry[Panel]()
countermeasure_panels = Registry[Panel]()
road_panels = Registry[Panel]()
office_panels = Registry[Panel]()  # Such as an app's settings.

# Each gives the django-simple-history rows that belong on the subject's history page.
site_histories = Registry[Callable[[Site], Any]]()
office_histories = Registry[Callable[[Office], Any]]()


@dataclass(frozen=True)
class Duty:
    """Unfinished work that passes to a successor when its holder is transferred."""

    name: str
    label: StrOrPromise
    held_by: Callable[[Membership], QuerySet[Any]]
    give: Callable[[Person | None, Any, Person], object]  # The actor, the rows, the successor.


duties = Registry[Duty]()
