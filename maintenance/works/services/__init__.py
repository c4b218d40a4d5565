"""Every write to work orders and dams."""
