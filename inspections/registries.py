"""Where upper apps add to a visit's page."""

from common.extensions import Panel, Registry

visit_panels = Registry[Panel]()
