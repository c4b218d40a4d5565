"""The pieces of `design.methods.soil_nail_wall`.

The origin is the toe and x points into the soil. One factor divides the cohesion, the friction and
the nails' capacities together.
"""
