"""Filling a method's inputs from what is known of its site."""
