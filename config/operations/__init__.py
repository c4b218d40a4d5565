"""Running an install: start, backups, health and HTTPS."""
