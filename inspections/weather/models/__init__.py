"""The tables of rain, earthquakes and feeds."""
