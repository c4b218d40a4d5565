"""An office's settings for repairs, emergencies and monitoring."""
