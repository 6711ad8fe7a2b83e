"""Compiles every kernel, as a step of setting up: python -m solvers.precompile"""

from solvers.compiled import warm_up

if __name__ == "__main__":
    warm_up("intervals")
    warm_up("graphs")
