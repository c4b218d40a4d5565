"""Photos and sketches."""
