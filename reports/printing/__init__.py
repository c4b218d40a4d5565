"""The catalogue of reports, sheet 4, the after-storm report, and the archive."""
