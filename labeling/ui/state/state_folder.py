"""The user's own folder for saved work and the files that it needs, kept within a bound.

tabs/SCOPE-TAB.json     a tab's work; `.taken` once a new tab went on from it, `.damaged` if it was set aside
files/DIGEST/NAME       an upload, stored once however many tabs use it
"""

import hashlib
import os
import re
import shutil
import time
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_state_path

from labeling.export.files import write_whole

MAX_BYTES = 2**30
MAX_SAVES = 100
"""For each owner: the user who started the app, or a visitor."""
_GRACE = 600  # seconds for which a file is spared that no save names yet


@dataclass(frozen=True)
class Stored(Mapping[str, bytes]):
    """Uploads by name, read from the disk when they are needed."""

    paths: Mapping[str, Path]

    def __getitem__(self, name: str) -> bytes:
        return self.paths[name].read_bytes()

    def __iter__(self) -> Iterator[str]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)


def root() -> Path:
    return Path(os.environ.get("BALANCED_LABELING_STATE") or user_state_path("balanced-labeling")).absolute()


def write(path: Path, content: bytes) -> None:
    root().mkdir(mode=0o700, parents=True, exist_ok=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, content)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:40]


def store(name: str, content: bytes) -> Path:
    plain = re.sub(r"[^\w .()-]", "_", name)[-60:].strip(". ") or "file"
    path = root() / "files" / digest(content) / plain
    write(path, content)
    return path


def find_digests(text: str) -> set[str]:
    """Return the stored files that a save or a path names."""
    return set(re.findall(r"\b[0-9a-f]{40}\b", text))


class _Save(NamedTuple):
    path: Path
    owner: str
    files: set[str]


def tidy(open_saves: Collection[Path], open_files: Collection[str], *, discard: Collection[Path] = ()) -> None:
    """Delete the `discard` saves, those that exceed the bounds, and the files that none needs."""
    sizes = {folder.name: sum(map(_read_size, folder.glob("*"))) for folder in root().glob("files/*")}
    needed, released = set(open_files), set()
    total = sum(sizes.get(name, 0) for name in needed)
    counts: Counter[str] = Counter()
    for save in _rank_saves(open_saves, sizes):
        more = _read_size(save.path) + sum(sizes.get(name, 0) for name in save.files - needed)
        fits = save.path in open_saves or (counts[save.owner] < MAX_SAVES and total + more <= MAX_BYTES)
        if fits and save.path not in discard:
            counts[save.owner] += 1
            total, needed = total + more, needed | save.files
        else:
            released |= save.files
            with suppress(OSError):
                save.path.unlink()
    for name in sizes.keys() - needed:
        folder = root() / "files" / name
        if name in released or total + sizes[name] > MAX_BYTES or read_modified_time(folder) < time.time() - _GRACE:
            shutil.rmtree(folder, ignore_errors=True)
        else:
            total += sizes[name]


def _rank_saves(open_saves: Collection[Path], file_sizes: Mapping[str, int]) -> list[_Save]:
    """List the saves, those of open tabs first, and then by the bytes that each takes with its owner's later ones.

    So a full folder drops the oldest work of whoever holds the most, and nobody can push out one who holds less.
    """
    held: Counter[str] = Counter()
    counted: set[tuple[str, str]] = set()
    ranked = []
    for path in sorted(root().glob("tabs/*"), key=read_modified_time, reverse=True):
        with suppress(OSError):
            text = path.read_text(errors="replace")
            owner = re.match(r'\{"owner": "(\w*)"', text)
            save = _Save(path, owner[1] if owner else "", find_digests(text))
            new = {(save.owner, name) for name in save.files} - counted
            counted |= new
            held[save.owner] += len(text) + sum(file_sizes.get(name, 0) for _, name in new)
            ranked.append(((path not in open_saves, held[save.owner]), save))
    return [save for _, save in sorted(ranked, key=lambda each: each[0])]


def read_modified_time(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:  # Another server has just removed it.
        return 0


def _read_size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0
