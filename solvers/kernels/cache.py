"""Where compiled kernels are kept. Cheap to import: it does not load Numba."""

import os
import sys
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryFile

from platformdirs import user_cache_path


@cache
def cache_folder(sources: Path) -> Path | None:
    """A writable folder for the kernels in the folder `sources` as they are now, or None if there is none.

    Numba notices a change only in a kernel's own file, not in the kernels it calls. The folder's name
    therefore depends on all of them.
    """
    roots = [sources / "__pycache__", user_cache_path("balanced-labeling", appauthor=False)]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        roots.insert(0, Path(chosen))
    name = f"kernels-{_fingerprint(sources)}"
    return next((root / name for root in roots if _is_writable(root / name)), None)


def _fingerprint(sources: Path) -> str:
    files = sorted(sources.glob("*.py"))
    if (numba := find_spec("numba")) and numba.origin:
        files.append(Path(numba.origin))
    stamps = [(str(file), file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    return sha256(repr((sys.version, stamps)).encode()).hexdigest()[:16]


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
