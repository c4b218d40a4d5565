"""Every write to gauges, readings, earthquakes and feeds."""
