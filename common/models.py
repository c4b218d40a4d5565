"""This app's tables, gathered from its topics so that Django finds them."""

from common.jobs.models import Clock, Job, StepRun
from common.pages.models import Receipt

__all__ = ["Clock", "Job", "Receipt", "StepRun"]
