"""Risk, and the priority list that follows from it."""
