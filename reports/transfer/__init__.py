"""The kinds of file of this app."""
