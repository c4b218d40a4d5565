"""Visits (sheets 1 and 2), their checklists and photos, and the ranks that follow."""
