"""Slides and falls that reach the road, and the closures that they cause."""
