"""Telling people outside the office how the road stands: contacts, messages and a gateway."""
