"""Where the kernels' machine code is kept: one file for each, under a short path, since Windows limits their length."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

_SEAL_LENGTH = sha256().digest_size


class CacheEntry:
    """The file of one kernel. It is read from any of the cache folders, and written to the first that allows it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._source, self._name = Path(function.__code__.co_filename), function.__name__

    def exists(self) -> bool:
        """Tell whether the kernel has been compiled, without reading its file."""
        return any(os.path.isfile(path) for path in self._list_paths())  # noqa: PTH113 (Path's raises if denied)

    def is_writable(self) -> bool:
        """Tell whether any cache folder seems to allow writing."""
        return any(_is_writable(path.parent) for path in self._list_paths())

    def read(self, processor: str) -> bytes | None:
        """Return the machine code, or None if it is missing, damaged, or made for another processor."""
        for path in self._list_paths():
            with suppress(OSError):
                content = path.read_bytes()
                if content[:_SEAL_LENGTH] == _seal(processor, code := content[_SEAL_LENGTH:]):
                    return code
        return None

    def write(self, processor: str, code: bytes) -> None:
        """Keep the machine code, if any folder can be written."""
        for path in self._list_paths():
            # Where Windows denies writing, `tempfile` would try other names for hours. So each folder gets one try.
            partial = path.with_suffix(f".{os.getpid()}")
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                partial.write_bytes(_seal(processor, code) + code)
                partial.replace(path)
                return

    def _list_paths(self) -> list[Path]:
        return [folder / f"{self._source.stem}.{self._name}" for folder in _list_folders(self._source.parent)]


@cache
def _list_folders(sources: Path) -> list[Path]:
    """List the cache folders for the kernels in the folder `sources`. Their name changes with any source."""
    roots = [sources / "__pycache__", user_cache_path("balanced-labeling", appauthor=False)]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        roots = [Path(chosen), *([] if _is_writable(Path(chosen)) else roots)]
    files = [*sorted(sources.glob("*.py")), *sorted(Path(__file__).parent.glob("*.py"))]
    if (numba := find_spec("numba")) and numba.origin:
        files.append(Path(numba.origin))
    stamps = [(str(file), file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    return [root / f"jit-{sha256(repr((sys.version, stamps)).encode()).hexdigest()[:12]}" for root in roots]


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


def _seal(processor: str, code: bytes) -> bytes:
    return sha256(processor.encode() + code).digest()
