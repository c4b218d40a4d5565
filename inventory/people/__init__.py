"""Offices, their people, and signing in."""
