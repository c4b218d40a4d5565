"""This app's kinds of file."""
