"""Findings, work orders and the emptying of dams."""
