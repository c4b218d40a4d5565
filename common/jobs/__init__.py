"""Long work, done outside the request. docs/contributing.md shows how to add a kind."""

from common.jobs.kinds import File, Kind, Link, Result
from common.jobs.running import enqueue, enqueue_once

__all__ = ["File", "Kind", "Link", "Result", "enqueue", "enqueue_once"]
