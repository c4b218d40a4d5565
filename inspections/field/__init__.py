"""The offline form: its page, and what a phone takes into the field."""
