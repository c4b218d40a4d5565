"""Reading and writing tables. Every `load` and `export` goes through here."""
