"""Running a design method, and keeping the result against a site."""
