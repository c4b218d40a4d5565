"""The documents that the debris, river and soil nail methods come from."""

BARRIER_REPORT = "GEO Report No. 270 on rigid debris-resisting barriers, Hong Kong"
DISSERTATION = "Dissertation on soil nailing and river bank protection, IIT Roorkee, 2004"
