"""The pieces of `design.methods.scour` and `design.methods.bank_protection`."""
