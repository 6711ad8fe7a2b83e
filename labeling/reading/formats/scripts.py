"""The lists and objects in a web map's JavaScript. Nothing is run: what is not a plain value is left blank."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from typing import Any

from labeling.errors import InputError
from labeling.reading.formats.json_records import find_json_records
from labeling.reading.limits import MAX_NESTING, TOO_DEEP
from labeling.reading.table import as_text

Token = tuple[str, Any]
"""A group's name in `_TOKEN` with its text, a sign twice, or an opening bracket with the tokens that it encloses."""

_TOKEN = re.compile(
    r"""(?P<ignored>//[^\r\n]*+|/\*.*?(?:\*/|\Z)|(?<=[(=,:])\ ?/(?![/*])(?>(?:[^/\\\n]|\\.){1,200})/)
    |(?P<text>"(?>(?:[^"\\\n]++|\\.)*)"?|'(?>(?:[^'\\\n]++|\\.)*)'?|`(?>(?:[^`\\]++|\\.)*)`?)
    |(?P<number>[-+]?(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?)|(?P<word>[\w$]++)|\S""",
    re.VERBOSE | re.DOTALL,
)


def data_in(script: str) -> dict[str, Any]:
    """Return the values that hold records, by the names of their variables. Those with places shut out the others.

    >>> data_in("let route = [[1.25, 2.25]]; const inns = [{name: 'Ship' + ' Inn', at: L.latLng(50.25, -4.5)},]")
    {'inns': [{'name': 'Ship Inn', 'at': {'lat': 50.25, 'lng': -4.5}}]}
    """
    found: dict[str, Any] = {}
    for name, value in _find_values(_nest(script)):
        if (records := find_json_records(value)) and records != [value]:
            found[f"{name} {len(found)}" if name in found else name] = value
    if not found:
        raise InputError("it is a script without a list of places; use the file that holds its data")
    # Places have both precise numbers and words, unlike an outline or a list of colors.
    signs = (r"\d\.\d\d", r'[:,\[] ?"(?>(?:[^"\\]|\\.)*)"[,\]}]')
    return {name: each for name, each in found.items() if all(re.search(s, json.dumps(each)) for s in signs)} or found


def _nest(script: str) -> list[Token]:
    """Return the tokens, with those between each pair of brackets as one."""
    stack: list[list[Token]] = [[]]
    for found in _TOKEN.finditer(script):
        kind = found.lastgroup or found[0]
        if kind in ("(", "[", "{"):
            stack.append([])
            stack[-2].append((kind, stack[-1]))
            if len(stack) > MAX_NESTING:
                raise InputError(TOO_DEEP)
        elif kind in (")", "]", "}") and len(stack) > 1:
            stack.pop()
        elif kind != "ignored":
            stack[-1].append((kind, found[0]))
    if len(stack) > 1:
        raise InputError("it is cut short, for a bracket is never closed; mend it, or export it again")
    return stack[0]


def _find_values(tokens: list[Token]) -> Iterator[tuple[str, Any]]:
    """Yield each outermost list or object with the name of its variable, also from inside functions and calls."""
    variable = ""
    for at, (kind, content) in enumerate(tokens):
        before = tokens[at - 1] if at else ("", "")
        if kind == "word" and before[1] in ("var", "let", "const", "."):
            variable = content
        elif kind in ("[", "{") and before[0] not in ("(", ">") and (value := _value([(kind, content)])):
            yield variable, value
        elif kind in ("(", "{"):
            yield from _find_values(content)


def _value(tokens: list[Token]) -> Any:  # noqa: ANN401
    """Return the value of an expression. A call stands for its arguments, and Kind.PARK for its last word."""
    (kind, content), (last_kind, last) = tokens[0], tokens[-1]
    if kind in ("[", "{"):
        items = [list(item) for is_comma, item in groupby(content, lambda token: token[0] == ",") if not is_comma]
        if kind == "{":
            return {as_text(_value(item[:1])): _value(item[2:]) for item in items if item[2:] and item[1][0] == ":"}
        if any(item[1:] and item[0][0] == item[1][0] == "{" for item in items):
            raise InputError("a comma is missing between two of its records; mend it, or export it again")
        return [_value(item) for item in items if item[0][0] != "."]  # ...others are found where they are declared.
    if kind == "text":
        return "".join(_unquote(text) for each, text in tokens if each == "text")
    if kind == "word" and last_kind == "(":
        arguments = _value([("[", last)])
        if tokens[-2][1] in ("latLng", "LatLng") and len(arguments) > 1:
            return {"lat": arguments[0], "lng": arguments[1]}
        return arguments[0] if len(arguments) == 1 else arguments
    if all(each in ("word", ".") for each, _ in tokens):
        return {"true": True, "false": False, "null": None, "undefined": None}.get(last, last)
    return float(content) if kind == "number" and len(tokens) == 1 else None


def _unquote(text: str) -> str:
    """Return a string's text. Of JavaScript's escapes, those that JSON lacks stand for the character itself."""
    body = re.sub(r'(?s)\\([^"\\/bfnrtu])|(\\.)|"', lambda found: found[1] or found[2] or '\\"', text[1:-1])
    with suppress(ValueError):
        return str(json.loads(f'"{body}"', strict=False))
    return body
