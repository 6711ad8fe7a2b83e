"""A project in a zip, and finding its files among those that came with it. A member's path is only ever a name."""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import IO

from labeling.errors import InputError
from labeling.projects.stored import SUFFIX, Project, parse

ZIP = ".zip"

_LONGEST_NAME = 80  # characters; file systems allow 255 bytes


def holds_project(file: Path | IO[bytes]) -> bool:
    """Say whether the file is a zip with a project in it, and not, for instance, a zipped Shapefile."""
    try:
        with zipfile.ZipFile(file) as archive:
            return any(map(_is_project, archive.namelist()))
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def unpack(name: str, content: bytes) -> tuple[Project, dict[str, bytes]]:
    """Return the project of a zip that `holds_project`, and the other members by their paths from the project."""
    from labeling.reading.formats import archives  # Late, to save start-up time.
    from labeling.reading.limits import check_size
    from labeling.reading.sources import blame

    with blame(name):
        check_size(len(content))
        members = archives.unpack(name, content) or {}
        if len(projects := list(filter(_is_project, members))) != 1:
            raise InputError(f"it holds {len(projects)} projects; unpack it, and open one")
    folder = posixpath.dirname(f"/{projects[0]}")
    project = parse(members.pop(projects[0]), name)
    return project, {posixpath.relpath(f"/{path}", folder): member for path, member in members.items()}


def find_parts(file: str, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the file that a project names, by its path or else its name, with the other parts of a Shapefile."""
    from labeling.reading.formats import SHAPEFILE_PARTS  # Late, to save start-up time.

    namesakes = (path for path in files if make_plain_name(path) == make_plain_name(file))
    if (found := file if file in files else next(namesakes, None)) is None:
        return {}
    stem = posixpath.splitext(found)[0]
    is_part = {path: posixpath.splitext(path)[1].lower() in SHAPEFILE_PARTS for path in files}
    parts = [path for path in files if is_part[found] and is_part[path] and posixpath.splitext(path)[0] == stem]
    return {path: files[path] for path in (found, *parts)}


def join_files(files: Mapping[str, bytes]) -> tuple[str, bytes]:
    """Return a plain name and the content. Several files become a zip, which is read as they would be."""
    from labeling.reading.formats import list_main_files  # Late, to save start-up time.

    name = next(iter(list_main_files(files) or files))
    if len(files) == 1:
        return make_plain_name(name), files[name]
    return PurePosixPath(make_plain_name(name)).stem + ZIP, write_zip(
        {make_plain_name(path): files[path] for path in files}
    )


def make_plain_name(path: str) -> str:
    """Return the last part of a path, in letters that every file system takes.

    >>> make_plain_name("../../a:b.csv"), make_plain_name("C:\\\\maps\\\\Café (1).gpx"), make_plain_name("..")
    ('a_b.csv', 'Café (1).gpx', 'file')
    """
    name = re.sub(r'[\0-\x1f<>:"|?*\ud800-\udfff]', "_", re.split(r"[/\\]", path)[-1])
    return name[-_LONGEST_NAME:].strip(". ") or "file"


def write_zip(members: Mapping[str, bytes]) -> bytes:
    """Return a zip that holds no dates, so that the same work gives the same bytes."""
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _is_project(member: str) -> bool:
    """Say whether a member is a project. A Mac adds a hidden twin of each file."""
    return member.lower().endswith(SUFFIX) and not PurePosixPath(member).name.startswith(".")
