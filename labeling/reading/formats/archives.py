"""Unpacks zip, gzip and bzip2 in memory, so that no path inside an archive reaches the disk."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib

from labeling.errors import InputError
from labeling.reading import limits

_FAULTS = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)
_DAMAGED = "The file is cut short, damaged or locked with a password; download or save it again."


def is_compressed(data: bytes) -> bool:
    """Whether the data is gzip or bzip2."""
    return bool(re.match(rb"\x1f\x8b|BZh\d1AY&SY", data))


def decompress(data: bytes) -> bytes:
    """The content of a gzip or bzip2 file."""
    pieces, size = [], 0
    try:
        with (bz2.open if data.startswith(b"BZ") else gzip.open)(io.BytesIO(data)) as stream:
            while size <= limits.MAX_UNPACKED_BYTES and (piece := stream.read(1 << 24)):
                pieces.append(piece)
                size += len(piece)
    except _FAULTS as error:
        raise InputError(_DAMAGED) from error
    limits.check_unpacked_size(size)
    return b"".join(pieces)


def is_workbook(data: bytes) -> bool:
    """Whether a zip file is an Excel or OpenDocument workbook."""
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(_open(data).namelist()))


def unzip(data: bytes, suffixes: tuple[str, ...]) -> dict[str, bytes]:
    """The members with one of `suffixes`, without the hidden files that macOS adds."""
    archive = _open(data)
    names = [n for n in archive.namelist() if n.lower().endswith(suffixes) and not re.search(r"(^|/)\._|__MACOSX", n)]
    try:
        return {name.replace("\\", "/"): archive.read(name) for name in names}
    except _FAULTS as error:
        raise InputError(_DAMAGED) from error


def _open(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _FAULTS as error:
        raise InputError(_DAMAGED) from error
    if len(archive.infolist()) > limits.MAX_ARCHIVE_MEMBERS:
        raise InputError(f"The archive holds over {limits.MAX_ARCHIVE_MEMBERS:,} files; pack only the one you need.")
    limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    return archive
