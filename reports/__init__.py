"""Dashboards, sheet 4, priority and the budget programme."""
