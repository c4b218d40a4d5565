"""Norms, and the prices of labour, materials and equipment."""
