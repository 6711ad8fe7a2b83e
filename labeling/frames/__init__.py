"""Frames: each shape unrolls its boundary into a line, on which label positions become intervals."""

from labeling.frames.circle import Circle
from labeling.frames.frame import GAP, Box, Candidates, Frame, Placement, Point
from labeling.frames.rectangle import Rectangle

__all__ = ["GAP", "Box", "Candidates", "Circle", "Frame", "Placement", "Point", "Rectangle"]
