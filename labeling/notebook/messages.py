"""Remedies in Python's terms."""

from collections.abc import Iterator
from contextlib import contextmanager

from labeling.errors import InputError, Message, Remedy
from labeling.model.places import PLAIN, Reading

_OTHER_NAMES = {"data": "places"}


def in_python(text: str) -> str:
    """
    >>> in_python(Message("They are no degrees.", Remedy("If they are pixels, say so", "crs", "plain")))
    "They are no degrees. If they are pixels, say so with crs='plain'."
    """
    return " ".join([text.cause, *map(_sentence, text.remedies)]) if isinstance(text, Message) else text


def doubts(reading: Reading) -> list[str]:
    """The notes on a reading that nobody should miss, among them that bare x and y were taken for degrees."""
    bare = (note for note in reading.notes if any(each.value == PLAIN for each in getattr(note, "remedies", ())))
    return list(dict.fromkeys((*reading.caveats, *bare)))


@contextmanager
def python_errors() -> Iterator[None]:
    """An error that leaves the library names options, not flags."""
    try:
        yield
    except InputError as error:
        error.args = (in_python(error.message),)
        raise


def _sentence(remedy: Remedy) -> str:
    value = remedy.value
    written = (
        "True" if remedy.option == "compose" else "…" if value is None else value if value.isdecimal() else repr(value)
    )
    return f"{remedy.advice} with {_OTHER_NAMES.get(remedy.option, remedy.option)}={written}."
