"""This app's kinds of file, for `load` and `export`."""
