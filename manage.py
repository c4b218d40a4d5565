#!/usr/bin/env python
"""In a checkout, this is the `slopekeeper` command."""

from config.cli import main

if __name__ == "__main__":
    main()
