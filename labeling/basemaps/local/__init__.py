"""Ground from a file of the user's: GIS data, an OpenStreetMap extract or a picture. files.py finds the reader."""
