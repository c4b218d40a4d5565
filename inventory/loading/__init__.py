"""`load` and `export`: the steps that every kind of file shares."""
