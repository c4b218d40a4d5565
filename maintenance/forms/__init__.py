"""Forms of this app. Their checks are in the services."""
