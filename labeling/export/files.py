"""Writing files: whole or not at all, and never over their own input."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from labeling.errors import InputError
from labeling.model.atomic import write_atomically


def check_target(target: Path, *, suffixes: Sequence[str], inputs: Iterable[str]) -> None:
    if target.suffix.lower() not in suffixes:
        raise InputError(f"The extension of {target.name} names no format. Use one of {', '.join(suffixes)}.")
    if not target.parent.is_dir():
        raise InputError(f"The folder {target.parent} does not exist. Create it, or choose another.")
    if target.exists() and any(os.path.exists(source) and target.samefile(source) for source in inputs):  # noqa: PTH110
        raise InputError(f"{target} is the input, and would be lost. Choose another name for the output.")


def write_whole(target: Path, content: bytes) -> None:
    """Write the file whole or not at all. Raises InputError if that fails."""
    try:
        write_atomically(target, content)
    except OSError as error:
        raise InputError(f"{target} could not be written: {error.strerror}. Choose another place for it.") from None
