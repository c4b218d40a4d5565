"""Design methods, saved calculations, the rate book and sheet 3."""
