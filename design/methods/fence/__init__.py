"""The parts of the rockfall catch fence: its inputs, the energy it absorbs, its footing."""
