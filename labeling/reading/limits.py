"""How much is read before a file is refused."""

from labeling.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ARCHIVE_MEMBERS = 10_000
MAX_RECORDS = 5_000_000
MAX_NESTING = 64
MAX_NAME_LENGTH = 1_000


def check_size(size: int) -> None:
    """Refuse a file of `size` bytes if that is too many."""
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than {MAX_FILE_BYTES // 10**6:,} MB; save only the part that you need.")


def check_unpacked_size(size: int) -> None:
    """Refuse an archive that unpacks to `size` bytes if that is too many."""
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than {MAX_UNPACKED_BYTES // 10**6:,} MB; save only the part that you need."
        )


def check_records(count: int) -> None:
    """Refuse `count` records if that is too many."""
    if count > MAX_RECORDS:
        raise InputError(f"The file has more than {MAX_RECORDS:,} records; save only the part that you need.")


def check_nesting(depth: int) -> None:
    """Refuse JSON or XML that is `depth` levels deep if that is too many."""
    if depth > MAX_NESTING:
        raise InputError(f"The file is nested more than {MAX_NESTING} levels deep; export it as a flat list of places.")
