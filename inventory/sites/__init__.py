"""Sites and their countermeasures."""
