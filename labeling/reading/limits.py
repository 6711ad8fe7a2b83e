"""The sizes past which a file is refused. docs/input-files.md states them."""

from labeling.errors import InputError

MAX_FILE_BYTES = 500 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_RECORDS = 5_000_000
MAX_CELLS = 100_000_000
MAX_NESTING = 100
MAX_NAME_LENGTH = 1000
TOO_DEEP = f"it is nested more than {MAX_NESTING} levels deep; export the places as a flat list"


def check_size(size: int) -> None:
    """Refuse a file of too many bytes."""
    if size > MAX_FILE_BYTES:
        raise InputError(f"it is larger than {MAX_FILE_BYTES // 2**20} MB; cut out the area that you need")


def check_records(count: int, columns: int = 1) -> None:
    """Refuse a table of too many records or cells."""
    if count > MAX_RECORDS:
        raise InputError(f"it has more than {MAX_RECORDS:,} records; cut out the area that you need")
    if count * columns > MAX_CELLS:
        raise InputError(f"it has more than {MAX_CELLS:,} cells; remove the columns that you do not need")
