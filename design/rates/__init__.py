"""The rate book, the office's add-ons, and pricing."""
