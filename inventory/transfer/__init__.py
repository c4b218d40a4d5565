"""`load` and `export`: the kinds of file, and the steps that all of them share."""
