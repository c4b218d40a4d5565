"""Programmes: choosing plans and years within a budget."""
