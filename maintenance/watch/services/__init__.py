"""Services of contacts, messages and the gateway."""
