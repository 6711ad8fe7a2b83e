"""OpenStreetMap data: its file formats, what its tags mean, and the basemap that it holds."""
