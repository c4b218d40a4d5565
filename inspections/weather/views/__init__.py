"""The pages of rain, earthquakes and feeds."""
