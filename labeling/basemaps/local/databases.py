"""Opening a user's SQLite file, which may lie on a network drive, without writing to it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from urllib.parse import quote

from labeling.errors import InputError

_OUT_OF_REACH = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_READONLY)


@contextmanager
def open_read_only(path: Path) -> Iterator[sqlite3.Connection]:
    """Open a database that nothing can write to.

    Raises InputError, with the end of a sentence, for a file that may be sound but cannot be had.
    """
    try:
        with closing(sqlite3.connect(address_of(path.absolute()), uri=True)) as database:
            database.execute("PRAGMA trusted_schema = OFF")
            yield database
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF not in _OUT_OF_REACH:
            raise
        raise InputError("it is locked or cannot be opened; close it in other programs, or use a local copy") from None


def address_of(path: PurePath) -> str:
    """Return the address that opens a file read-only.

    SQLite refuses the `file://server/…` of `Path.as_uri`. With its separators escaped, a path names no server.
    """
    return f"file:{quote(bytes(path), safe='')}?mode=ro"
