"""Entering a contract, measuring, billing, paying and handing over."""
