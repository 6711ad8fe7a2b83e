"""Zoom levels for a web map: each place gets the zoom from which it is labeled, and its label's position."""
