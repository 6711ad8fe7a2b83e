"""Ground that comes in tiles, raster or vector, from a server or a file."""
