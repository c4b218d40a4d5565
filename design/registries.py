"""Where upper apps add to a plan's page, from their own `extensions` modules."""

from common.extensions import Panel, Registry

plan_actions = Registry[Panel]()  # Buttons beside a plan's name. Templates get `plan`.
plan_panels = Registry[Panel]()  # The narrow column of its page.
