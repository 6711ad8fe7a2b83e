"""`fonts`: write the built-in font's files, which a drawing program needs in order to edit a map's text."""

from argparse import Namespace
from pathlib import Path

from labeling.cli.console import make_printable
from labeling.errors import InputError
from labeling.export.files import write_whole
from labeling.text.typefaces import FAMILY, font_bytes, styled


def run(arguments: Namespace) -> bool:
    folder = Path(arguments.folder).expanduser()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} could not be made: {error.strerror}. Choose another.") from None
    fonts = {FAMILY: "", f"{FAMILY}-bold": styled("", "bold"), f"{FAMILY}-italic": styled("", "italic")}
    files = {folder / f"{name}.ttf": font for name, font in fonts.items()}
    for path, font in files.items():
        write_whole(path, font_bytes(font))
    for path in files:
        print(make_printable(str(path)))
    return True
