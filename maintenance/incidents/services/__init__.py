"""Every write to incidents."""
