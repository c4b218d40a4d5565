"""Every write of this app. Each checks its `actor`; None is the command line."""
