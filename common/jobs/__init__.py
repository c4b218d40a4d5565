"""Long work, done outside the request. docs/contributing.md shows how to add a kind."""

from common.jobs.kinds import File, Kind, Link, Page, Result, kinds
from common.jobs.running import start, start_once

__all__ = ["File", "Kind", "Link", "Page", "Result", "kinds", "start", "start_once"]
