"""The lie of the land: heights, streams, and the slope above the road."""
