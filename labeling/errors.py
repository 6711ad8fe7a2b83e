"""The errors and warnings that users are meant to read."""

from collections.abc import Mapping, Sequence
from typing import Any


class InputError(ValueError):
    """A file or setting that cannot be used. The message names the cause and the remedy."""


class AmbiguousInputError(InputError):
    """A file that can be read in several ways; the reading option named `option` settles it."""

    def __init__(self, message: str, *, option: str, choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


class NoLayoutError(ValueError):
    """No layout meets the request, or none was found in time. The message says why.

    `nearest` holds the options to change, with their new values, for the nearest result.
    """

    def __init__(self, message: str, *, nearest: Mapping[str, Any]) -> None:
        super().__init__(message)
        self.nearest = nearest


class ExportWarning(UserWarning):
    """A file was written, but something is missing from it."""
