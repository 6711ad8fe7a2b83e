"""Remedies in Python's terms."""

from collections.abc import Iterator
from contextlib import contextmanager

from labeling.errors import OFF, InputError, Message, Remedy
from labeling.model.places import PLAIN, Reading

_OTHER_NAMES = {"data": "places"}


def word_for_python(text: str) -> str:
    """Return a note or an error with its remedies written as keyword arguments.

    >>> word_for_python(Message("They are no degrees.", Remedy("If they are pixels, say so", "crs", "plain")))
    "They are no degrees. If they are pixels, say so with crs='plain'."
    """
    return " ".join([text.cause, *map(_word_remedy, text.remedies)]) if isinstance(text, Message) else text


def list_doubts(reading: Reading) -> list[str]:
    """Return the notes on a reading that nobody should miss, among them that bare x and y were taken for degrees."""
    bare = (note for note in reading.notes if any(each.value == PLAIN for each in getattr(note, "remedies", ())))
    return list(dict.fromkeys((*reading.caveats, *bare)))


@contextmanager
def word_errors_for_python() -> Iterator[None]:
    """Have an InputError that leaves the block name options instead of flags."""
    try:
        yield
    except InputError as error:
        error.args = (word_for_python(error.message),)
        raise


def _word_remedy(remedy: Remedy) -> str:
    value = remedy.value
    written = "…" if value is None else value if value.isdecimal() or value == OFF else repr(value)
    written = "True" if remedy.option == "compose" else written
    return f"{remedy.advice} with {_OTHER_NAMES.get(remedy.option, remedy.option)}={written}."
