"""Every write to rates, plans and calculations."""
