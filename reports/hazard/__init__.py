"""The preliminary hazard rating of the FHWA's Unstable Slope Management Program."""
