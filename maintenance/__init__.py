"""Work orders, incidents and monitoring."""
