"""Showing the options in the signature and the docstring of a function that takes them as `**options`."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

from labeling.model.option_list import GROUPS, describe_choices

_Function = TypeVar("_Function", bound=Callable[..., object])


def list_options(function: _Function) -> _Function:
    """Give the function a keyword for each option, for `help` and completion, and fill "{options}" in its docstring."""
    options = [option for group in GROUPS.values() for option in group]
    signature = inspect.signature(function)
    fixed = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
    keywords = [inspect.Parameter(option.name, inspect.Parameter.KEYWORD_ONLY, default=...) for option in options]
    function.__signature__ = signature.replace(parameters=[*fixed, *keywords])  # type: ignore[attr-defined]
    entries = (
        f"{option.name} : {option.form.description}\n"
        + textwrap.indent(textwrap.fill(describe_choices(option), 100), "    ")
        for option in options
    )
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", "\n".join(entries))
    return function
