"""The solvers' methods, by what they make of counts per category."""

EXACT_COUNT_METHODS = ("balanced", "dp", "vertex-cover", "dominating")
BLIND_METHODS = ("max-weight", "priority")
ONE_EACH_METHODS = ("colorful", "greedy")
GRAPH_METHODS = ("fair", "balanced", "max-weight", "priority")
"""Those that need no intervals, and so work with every placement."""
WISHING_METHODS = ("fair", "max-weight", "priority")
"""Those for which the wish list, if it fits, is the answer."""
