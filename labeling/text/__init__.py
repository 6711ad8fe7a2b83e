"""Measuring and wrapping text with the font that draws it."""
