"""A site's one timeline of visits, works, incidents and alarms."""
