"""The methods that choose among intervals, a module each. Those that weigh share the engine in `solvers.exact`."""
