from inspections.models.visits import Inspection, KeptCopy, Photo, Rating

__all__ = ["Inspection", "KeptCopy", "Photo", "Rating"]
