"""Offices and their people, roads, stations, sites and countermeasures."""
