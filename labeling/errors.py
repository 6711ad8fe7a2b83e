"""The errors and warnings that users are meant to read."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

OFF = "False"
"""The value of a remedy that turns a switch off."""


class Remedy(NamedTuple):
    """A way out that takes an option. Each front end names the option in its own terms.

    >>> print(Remedy("If they are pixels, say so", "crs", "plain"))
    If they are pixels, say so with --crs plain.
    """

    advice: str
    """The sentence, up to where the option is named."""
    option: str
    """As Python spells it."""
    value: str | None = None
    """What to set it to, or None if the user must choose."""

    def __str__(self) -> str:
        value = "" if self.value in (None, OFF) else f" {shlex.quote(self.value or '')}"
        return f"{self.advice} with --{'no-' * (self.value == OFF)}{self.option.replace('_', '-')}{value}."


class Message(str):
    """Text in the command line's terms that still knows its parts. Notes and errors are made of these."""

    cause: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, cause: str, *remedies: Remedy) -> Self:
        if isinstance(cause, Message):
            remedies = (*cause.remedies, *remedies)
            cause = cause.cause
        message = super().__new__(cls, " ".join([cause, *map(str, remedies)]))
        message.cause, message.remedies = cause, remedies
        return message

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.cause, *self.remedies


class InputError(ValueError):
    """A file or an option cannot be used. The message names the cause and the remedy. It is a `ValueError`.

    Parameters
    ----------
    cause : str
        What is wrong.
    *remedies : Remedy
        The options that would mend it.

    Examples
    --------
    >>> import labeling
    >>> try:
    ...     labeling.label("sample:small", lables=3)
    ... except labeling.InputError as error:
    ...     print(error)
    Unknown option 'lables'. Did you mean labels?
    """

    def __init__(self, cause: object = "", *remedies: Remedy) -> None:
        self.message = Message(cause if isinstance(cause, str) else str(cause), *remedies)
        super().__init__(self.message)


class AmbiguousInputError(InputError):
    """A file that can be read in several ways; the reading option named `option` settles it."""

    def __init__(self, cause: str, *remedies: Remedy, option: str, choices: Sequence[str] = ()) -> None:
        super().__init__(cause, *remedies)
        self.option = option
        self.choices = tuple(choices)


class NoLayoutError(ValueError):
    """No layout meets the request, or none was found in time. It is a `ValueError`.

    Parameters
    ----------
    message : str
        Why there is no layout.
    nearest : mapping
        The options to change, with their new values, for the nearest result. It is kept as an attribute.

    Examples
    --------
    >>> import labeling
    >>> try:
    ...     labeling.label("sample:small", method="balanced", f=9)
    ... except labeling.NoLayoutError as error:
    ...     print(error.nearest)
    {'method': 'fair'}
    """

    def __init__(self, message: str, *, nearest: Mapping[str, Any]) -> None:
        super().__init__(message)
        self.nearest = nearest


class ExportWarning(UserWarning):
    """`Layout.save` wrote the file, but some ground or characters are missing from it. The message says which.

    Examples
    --------
    A program that must not publish an incomplete map turns the warning into an error:

    >>> import warnings
    >>> import labeling
    >>> with warnings.catch_warnings(action="error", category=labeling.ExportWarning):
    ...     labeling.label("sample:small").save("map.pdf")  # doctest: +SKIP
    """


def join_first(items: Sequence[str], most: int, separator: str = ", ", *, total: int = 0) -> str:
    """List the first few items for a message, and count the rest. `total` is their number, if `items` are only some.

    >>> join_first("ab", 3), join_first("abcde", 3), join_first("abc", 3, total=1003)
    ('a, b', 'a, b, c and 2 more', 'a, b, c and 1,000 more')
    """
    rest = max(total, len(items)) - most
    return separator.join(items[:most]) + (f" and {rest:,} more" if rest > 0 else "")
