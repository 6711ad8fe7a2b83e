"""Balanced independent and dominating sets on colored intervals, and independent sets on any graph.

>>> intervals = Intervals([0, 2, 4], [3, 5, 6], ["cafe", "cafe", "park"], [1, 9, 1])
>>> solve(intervals, "fair").counts
{'cafe': 1, 'park': 1}
>>> solve(intervals, "max-weight").counts
{'cafe': 1, 'park': 0}
"""

from solvers.instances import Graph, Intervals
from solvers.methods import GRAPH_METHODS, METHODS, solve
from solvers.solution import LimitError, Solution

__all__ = ["GRAPH_METHODS", "METHODS", "Graph", "Intervals", "LimitError", "Solution", "solve"]
