"""Limit equilibrium of slopes, many slip surfaces at a time.

Everything is per metre run with y up. `section` holds the ground. `arcs` places trial circles in it
and `paths` polylines, `slices` cuts them up and `equilibrium` solves them. `search` and
`path_search` find the worst, `study` and `path_study` ask questions of them, and `stage` takes the
lowest of all.
"""
