"""Settings, URLs and the commands that concern the whole system."""
