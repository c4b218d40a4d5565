"""Plans (sheet 3): designs, estimates and approval."""
