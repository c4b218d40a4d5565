"""What every retaining wall is judged by (road guide 6.2.3 and table 6.2.5).

A wall's method takes the inputs of `inputs.Surroundings`, describes its section as a `model.Wall`
and hands it to `checks.judge`. That goes through the load `cases`: the `forces` on the base and
each joint, their `statics`, the ground's `bearing` and the `overall` stability of the slope.

Everything is per metre run. The toe is at (0, 0), y is up and the retained ground is to the right.
"""
