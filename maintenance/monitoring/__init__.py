"""Points that are measured again and again, and their alarms."""
