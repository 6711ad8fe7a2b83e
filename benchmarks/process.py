"""Measuring a whole process, on Linux."""

import subprocess
import sys
from time import perf_counter

# A child's peak memory starts from its parent's, so a small go-between starts the command and reports on it.
_GO_BETWEEN = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print("", time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def measure(command, **options):
    """Its output, its seconds, and its peak memory in MB."""
    wrapped = [sys.executable, "-c", _GO_BETWEEN, *map(str, command)]
    result = subprocess.run(wrapped, stdout=subprocess.PIPE, text=True, check=True, **options)
    output, seconds, megabytes = result.stdout.rsplit(" ", 2)
    return output, float(seconds), float(megabytes)


def timed(function, *arguments, **options):
    """The function's result, and its seconds."""
    began = perf_counter()
    return function(*arguments, **options), perf_counter() - began
