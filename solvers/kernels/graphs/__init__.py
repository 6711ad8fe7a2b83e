"""The kernels for general graphs. They are compiled and cached apart from those for intervals."""
