"""What lies under a site: sections, boreholes and named soils."""
