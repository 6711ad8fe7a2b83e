"""Writing files: whole or not at all, and never over their own input."""

import os
import secrets
from collections.abc import Iterable, Sequence
from pathlib import Path

from labeling.errors import InputError


def check_target(target: Path, *, suffixes: Sequence[str], inputs: Iterable[str]) -> None:
    if target.suffix.lower() not in suffixes:
        raise InputError(f"The extension of {target.name} names no format. Use one of {', '.join(suffixes)}.")
    if not target.parent.is_dir():
        raise InputError(f"The folder {target.parent} does not exist. Create it, or choose another.")
    if target.exists() and any(os.path.exists(source) and target.samefile(source) for source in inputs):  # noqa: PTH110
        raise InputError(f"{target} is the input, and would be lost. Choose another name for the output.")


def write_whole(target: Path, content: bytes) -> None:
    real = target.resolve()  # Replacing a link would cut it from its file.
    partial = real.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if real.exists():
            partial.chmod(real.stat().st_mode)
        partial.replace(real)
    except OSError as error:
        raise InputError(f"{target} could not be written: {error.strerror}. Choose another place for it.") from None
    finally:
        if partial.exists():
            partial.unlink()
