"""Tasks: which sites must be inspected, why, by when and by whom."""
