"""The pieces of `design.methods.debris_barrier`.

The origin is the downstream toe, at the underside of the base slab, and x points upstream.
"""
