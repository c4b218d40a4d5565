"""Rolling sums of rain, and the levels and storms that follow from them."""
