"""This app's tables, gathered from its topics so that Django finds them."""

from common.jobs.models import Job, StepRun

__all__ = ["Job", "StepRun"]
