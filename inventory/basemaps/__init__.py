"""An office's own maps: MBTiles, GIS layers and an online tile address."""
