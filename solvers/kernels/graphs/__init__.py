"""The compiled loops for general graphs. They are compiled and cached apart from those for intervals."""
