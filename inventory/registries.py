"""Where upper apps add to the register's pages, from their own `extensions` modules."""

from collections.abc import Callable
from typing import Any

from common.extensions import Panel, Registry
from inventory.models import Office, Site

site_actions = Registry[Panel]()  # Buttons beside a site's name.
site_panels = Registry[Panel]()  # The wide column of a site's page.
site_side_panels = Registry[Panel]()
countermeasure_panels = Registry[Panel]()
road_panels = Registry[Panel]()
office_panels = Registry[Panel]()  # Such as an app's settings.

# Each gives the django-simple-history rows that belong on the subject's history page.
site_histories = Registry[Callable[[Site], Any]]()
office_histories = Registry[Callable[[Office], Any]]()
