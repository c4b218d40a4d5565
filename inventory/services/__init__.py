"""Every write to the register. Each checks its `actor`; None is the command line."""
