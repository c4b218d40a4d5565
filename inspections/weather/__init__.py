"""Rain and earthquakes: gauges, readings, catalogues and feeds."""
