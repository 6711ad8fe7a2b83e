"""From a request to a solver, and from its solution to a result."""
