"""Unpacking zip and gzip in memory. A member's path is only ever a name."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath

from labeling.errors import InputError
from labeling.reading import limits

_MAX_MEMBERS = 10_000


def unpack(name: str, content: bytes) -> dict[str, bytes] | None:
    """Return the files inside, or None if this is no archive."""
    try:
        if content.startswith(b"\x1f\x8b"):
            inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.MAX_UNPACKED_BYTES + 1)
            _check_unpacked(len(inner))
            return {PurePosixPath(name).stem: inner}
        if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return None
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not _is_ignored(member.filename)]
            if len(members) > _MAX_MEMBERS:
                raise InputError(f"it holds more than {_MAX_MEMBERS:,} files; unpack the one with your places")
            _check_unpacked(sum(member.file_size for member in members))
            # Asking for the declared size keeps a member that lies about it from filling the memory.
            return {member.filename: archive.open(member).read(member.file_size + 1) for member in members}
    except InputError:
        raise
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise InputError("it is cut short, damaged or protected by a password; save or download it again") from None


def _is_ignored(name: str) -> bool:
    """Say whether a member is a folder, or a hidden or nameless file."""
    return name[-1:] in ("", "/") or name.startswith("__MACOSX") or PurePosixPath(name).name.startswith(".")


def _check_unpacked(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20:,} MB; cut out the area that you need"
        )
