"""Kernels: both speeds agree, their machine code is kept, and a bad cache does no harm."""

import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import solvers.kernels
from solvers import compiled, solve
from solvers.assignment import assign_columns
from solvers.jit import Kernel, cache
from solvers.kernels.nodes import counting_sort
from tests.solvers.speeds import at_both_speeds
from tests.solvers.test_graphs import labels

FAMILIES = (compiled.INTERVALS, compiled.GRAPHS, compiled.ANNEALING, compiled.ASSIGNMENT)


@pytest.mark.parametrize("method", ["fair", "max-weight"])
def test_both_speeds_give_the_same_set(method):
    interpreted, loaded = at_both_speeds(lambda: solve(labels(120), method, total=50, time_limit=0).chosen)
    assert len(interpreted) > 30
    assert interpreted == loaded


def test_an_assignment_is_the_cheapest_at_both_speeds():
    rng = np.random.default_rng(0)
    tables = [rng.integers(-3, 6, (rows, rows + extra)) for rows in range(6) for extra in (0, 0, 0, 1, 2)]
    interpreted, loaded = at_both_speeds(lambda: [assign_columns(costs).tolist() for costs in tables])
    assert interpreted == loaded
    for costs, columns in zip(tables, loaded, strict=True):
        totals = {each: sum(map(np.take, costs, each)) for each in permutations(range(costs.shape[1]), len(costs))}
        assert totals[tuple(columns)] == min(totals.values())


def test_an_assignment_of_many_rows_finds_the_planted_one():
    planted = np.random.default_rng(0).permutation(130)
    assert np.array_equal(assign_columns((np.arange(130) - 0.5 * planted[:, None]) ** 2), planted)


def test_every_kernel_has_a_family():
    modules = [each.name for each in pkgutil.walk_packages(solvers.kernels.__path__, "solvers.kernels.")]
    found = {each for name in modules for each in vars(import_module(name)).values() if isinstance(each, Kernel)}
    assert found == {each for family in FAMILIES for part in family.parts for each in compiled.list_kernels(part)}


def test_a_second_process_solves_a_copied_instance_without_numba():
    for family in FAMILIES:
        compiled.warm_up(family)
    code = """
import copy, sys
from solvers import Graph, Intervals, solve
for instance in (Graph("aab", [(0, 1), (1, 2)], [1, 3, 1]), Intervals([0, 1, 2], [1, 2, 3], "aab", [1, 3, 1])):
    assert solve(copy.deepcopy(instance), "balanced").chosen == (0, 2)
assert "llvmlite" in sys.modules and "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True, env={**os.environ, "PYTHONHASHSEED": "7"})


def test_in_the_background_another_process_compiles_while_this_one_interprets(tmp_path):
    code = """
import sys, numpy as np
from solvers.assignment import assign_columns
from solvers.compiled import ASSIGNMENT, compile_in_background, is_cached, warm_up
assert not is_cached(ASSIGNMENT)
background = compile_in_background(ASSIGNMENT)
assert compile_in_background(ASSIGNMENT) is None
assert assign_columns(1 - np.eye(400)).tolist() == list(range(400)) and "llvmlite" not in sys.modules
background.join()
assert is_cached(ASSIGNMENT)
assert assign_columns(1 - np.eye(400)).tolist() == list(range(400)) and "llvmlite" in sys.modules
assert "numba" not in sys.modules
"""
    subprocess.run(
        [sys.executable, "-c", code],
        check=True,
        env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DISABLE_JIT": "1"},
    )


@pytest.mark.parametrize("key", [np.zeros(4), np.zeros(8, np.int64)[::2], np.zeros((4, 1), np.int64)])
def test_a_kernel_refuses_an_array_that_it_would_misread(key):
    with pytest.raises(TypeError, match="contiguous array of int64"):
        counting_sort(key, *np.zeros((3, 4), np.int64))


def test_a_folder_that_cannot_be_written_gets_one_try(monkeypatch, tmp_path):
    denied, allowed, tries, write = tmp_path / "denied", tmp_path / "allowed", [], Path.write_bytes

    def write_unless_denied(path, content):
        tries.append(path.parent)
        if path.parent == denied:
            raise PermissionError(path)
        write(path, content)

    monkeypatch.setattr(cache, "_list_folders", lambda _: [denied, allowed])
    monkeypatch.setattr(Path, "write_bytes", write_unless_denied)
    entry = cache.CacheEntry(labels)
    assert not entry.exists()
    entry.write("a processor", b"code")
    assert tries == [denied, allowed]
    assert entry.read("a processor") == b"code"


def test_code_that_is_damaged_or_for_another_processor_is_not_loaded(monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "_list_folders", lambda _: [tmp_path])
    entry = cache.CacheEntry(labels)
    entry.write("a processor", b"code")
    assert entry.read("another processor") is None
    (file,) = tmp_path.iterdir()
    file.write_bytes(file.read_bytes()[:-1])
    assert entry.read("a processor") is None


def test_the_cache_lies_in_the_package_or_the_users_folder_under_short_paths(monkeypatch, tmp_path):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr(cache, "_list_folders", cache._list_folders.__wrapped__)
    for kernel in compiled.list_kernels(" ".join(part for family in FAMILIES for part in family.parts)):
        in_package, for_user = kernel.cache_entry._list_paths()
        assert len(str(in_package.relative_to(Path(solvers.__file__).parents[1]))) <= 80
        assert for_user.parents[1] == tmp_path
