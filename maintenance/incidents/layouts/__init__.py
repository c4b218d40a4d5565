"""Incidents in the layouts of other people's systems, which are read as they are."""
