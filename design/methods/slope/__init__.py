"""Limit equilibrium of slopes on circular slip surfaces, many circles at a time.

Everything is per metre run with y up. `section` holds the ground, `arcs` places trial circles in
it, `slices` cuts them up, `equilibrium` solves them and `search` finds the worst.
"""
