"""The documents that methods cite."""

GUIDE = "Road slope technical guide for the Narayanghat–Mugling highway"
LECTURE = "NPTEL lecture on geotextile and gabion walls"
