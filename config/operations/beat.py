"""Celery's beat, paced by sleeping. Its own pacing stops for as long as a clock is set back."""

from typing import Any

from celery.beat import Scheduler


class SteadyScheduler(Scheduler):
    """Asks for a sweep at once, and again after each pause. The database knows what is due."""

    def tick(self, *_arguments: Any, **_options: Any) -> float:
        entry: Any = self.schedule["sweep"]
        self.apply_entry(entry, producer=self.producer)
        return float(entry.schedule.seconds)
