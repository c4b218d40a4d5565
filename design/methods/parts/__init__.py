"""Mechanics, inputs and drawing details that several methods share."""
