"""Writing a file whole or not at all, so that neither a crash nor another process ever sees half of it."""

import os
import secrets
from pathlib import Path


def write_atomically(path: Path, content: bytes, *, durable: bool = True, modified: float | None = None) -> None:
    """Write beside the path, and then move the file into place with the old one's permissions. Raises OSError.

    A `durable` file has reached the disk on return, which a cache can do without. `modified` sets the file's time.
    """
    real = path.resolve()  # Replacing a link would cut it from its file.
    partial = real.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if real.exists():
            partial.chmod(real.stat().st_mode)
        if modified is not None:
            os.utime(partial, (modified, modified))
        partial.replace(real)
    finally:
        if partial.exists():
            partial.unlink()
