"""Every family of kernels that some way of labeling can need, the most often needed first."""

from solvers.compiled import ANNEALING, ASSIGNMENT, GRAPHS, INTERVALS, Family

ON_MAP = Family((f"labeling.placement.contact.sweep {GRAPHS.parts[0]}",))
"""What every map with labels on it needs. These kernels are interpreted until they are compiled."""
FAMILIES = (ON_MAP, ASSIGNMENT, INTERVALS, ANNEALING)
