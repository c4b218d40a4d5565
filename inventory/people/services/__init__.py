"""Every write to offices and people."""
