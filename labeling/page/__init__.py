"""Dividing the page, and the view that it opens on."""
