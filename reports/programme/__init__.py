"""Choosing plans and years within a budget."""
