"""Backups: one zip of a SQLite snapshot and the files, whichever database they came from."""
