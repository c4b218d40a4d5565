"""Sheets 1 and 2, checklists, photos, ranks, the schedule, rain and earthquakes."""
