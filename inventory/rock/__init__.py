"""The joints and blocks of a rock face."""
