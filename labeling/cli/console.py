"""Messages, progress and tables on a terminal."""

import os
import re
import sys
from collections.abc import Sequence
from typing import TextIO

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_CLEAR_LINE = "\r\x1b[K"
_BAR_LENGTH = 30


def make_printable(text: str) -> str:
    """Return the text without the characters that could steer a terminal."""
    return _CONTROLS.sub(" ", text)


def say(message: str) -> None:
    """Write a message to standard error. If nobody reads that any longer, the command still goes on."""
    progress("")
    try:
        print(make_printable(message), file=sys.stderr, flush=True)
    except BrokenPipeError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Send all that is still written to a stream whose reader has gone to nowhere, so that it raises no error."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def progress(message: str) -> None:
    """Replace the line of progress, which only a terminal gets. An empty message removes it."""
    if sys.stderr.isatty():
        print(_CLEAR_LINE + make_printable(message)[:79], end="", file=sys.stderr, flush=True)


def show_progress(what: str, done: int, total: int) -> None:
    """Replace the line of progress with a bar."""
    filled = _BAR_LENGTH * done // max(total, 1)
    progress(f"{what} [{'#' * filled:<{_BAR_LENGTH}}] {done / max(total, 1):.0%}")


def print_table(rows: Sequence[Sequence[str]], *, text_columns: Sequence[int]) -> None:
    """Print rows under their headings. Text is aligned to the left, and figures to the right."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        cells = (
            make_printable(cell).ljust(width) if column in text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
