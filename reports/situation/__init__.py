"""The situation report: one numbered page on the roads of an office, for any period."""
