"""Roads, their centre lines and their km posts."""
