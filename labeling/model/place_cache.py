"""Caching what is derived from a set of places, for no longer than the places are in use."""

from collections.abc import Callable
from functools import lru_cache, partial, wraps
from typing import Concatenate, ParamSpec, TypeVar, cast
from weakref import WeakKeyDictionary, ref

from labeling.model.places import Places

_Rest = ParamSpec("_Rest")
_Value = TypeVar("_Value")


def per_places(
    function: Callable[Concatenate[Places, _Rest], _Value],
) -> Callable[Concatenate[Places, _Rest], _Value]:
    """Cache a function of places for as long as they live. Its result must not refer to the places."""
    caches: WeakKeyDictionary[Places, Callable[..., _Value]] = WeakKeyDictionary()

    def compute(alive: "ref[Places]", *arguments: _Rest.args, **options: _Rest.kwargs) -> _Value:
        return function(cast(Places, alive()), *arguments, **options)

    @wraps(function)
    def cached(places: Places, /, *arguments: _Rest.args, **options: _Rest.kwargs) -> _Value:
        if places not in caches:
            caches[places] = lru_cache(maxsize=8)(partial(compute, ref(places)))
        return caches[places](*arguments, **options)

    return cached
