"""This app's tables, gathered from its topics so that Django finds them."""

from common.jobs.models import Job, StepRun
from common.pages.models import Receipt

__all__ = ["Job", "Receipt", "StepRun"]
