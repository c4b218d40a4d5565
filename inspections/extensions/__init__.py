from inspections.extensions import schedule, visits

__all__ = ["schedule", "visits"]
