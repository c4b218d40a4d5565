"""A work order's contract, measurements, bills, payments and hand-over."""
