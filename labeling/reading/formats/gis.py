"""Shapefile, GeoPackage and FlatGeobuf, through GDAL.

GDAL can follow references to other files and addresses. It therefore sees only copies, under fixed names in an
empty folder, of files whose first bytes prove their format.
"""

import codecs
import re
import sqlite3
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely

from labeling.errors import InputError, Remedy
from labeling.model.places import ReadOptions
from labeling.reading.decoding import Decoded, decode
from labeling.reading.editions import Edition
from labeling.reading.limits import check_records
from labeling.reading.table import Layers, Table, as_text

SQLITE = b"SQLite format 3\0"

SHAPEFILE = b"\0\0\x27\x0a"
_POINT_TYPES = (1, 8, 11, 18, 21, 28)
DAMAGED = "it is cut short or damaged; export or download it again"

# GDAL's remarks on odd files are no concern of the user's. Catching them call by call is not safe among threads.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"pyogrio\.")
warnings.filterwarnings("ignore", "Measured .M. geometry types", UserWarning, module=r"pyogrio\.")
_WINDOWS_NUMBERS = {"65001": "utf-8", "20866": "koi8_r", "21866": "koi8_u", "51932": "euc_jp", "51949": "euc_kr"}
# Files that name these hold the characters that Windows adds to them too.
_SUPERSETS = {"iso8859-1": "cp1252", "shift_jis": "cp932", "euc_kr": "cp949", "gb2312": "gb18030", "gbk": "gb18030"}
_CUT_LETTER = re.compile(rb"(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$", re.MULTILINE)
_NARROW_FIELD = 10  # bytes


def holds_points(content: bytes) -> bool:
    """Say whether this is a shapefile of points."""
    return content.startswith(SHAPEFILE) and len(content) > 32 and content[32] in _POINT_TYPES


def read_shapefile(parts: Mapping[str, bytes], options: ReadOptions) -> Table:
    """Read a shapefile from its parts, which are given by their suffixes."""
    if missing := [suffix for suffix in (".shp", ".shx", ".dbf") if suffix not in parts]:
        raise InputError(
            f"a shapefile needs its {' and '.join(missing)} file too; give all of its files, or a zip of them"
        )
    shapes = parts[".shp"]
    if not shapes.startswith(SHAPEFILE) or len(shapes) < 2 * int.from_bytes(shapes[24:28], "big"):
        raise InputError(DAMAGED)
    if ".cpg" in parts and options.encoding is None and not Edition(options.rules).checks_code_pages:
        return _read(parts, ".shp")
    # GDAL knows few of the ways to declare an encoding, and assumes one for the rest. Latin-1 gives the bytes back.
    table = _read({suffix: part for suffix, part in parts.items() if suffix != ".cpg"}, ".shp", encoding="ISO-8859-1")
    texts = [*table.columns, *(cell for cells in table.columns.values() for cell in cells if not cell.isascii())]
    content = "\n".join(texts).encode("latin-1", "replace")
    cpg, drops_half_letters = parts.get(".cpg", b""), Edition(options.rules).checks_itself
    if drops_half_letters and _is_cut_utf8(content, cpg):
        content = _drop_cut_letters(content)
    decoded = decode(content, options.encoding) if options.encoding else _decode_declared(content, cpg)

    def again(text: str) -> str:
        if text.isascii():
            return text
        text = text.encode("latin-1", "replace").decode(decoded.encoding, "replace")
        return text.removesuffix("\ufffd") if drops_half_letters else text

    columns = {again(name): list(map(again, cells)) for name, cells in table.columns.items()}
    return replace(table, columns=columns, encoding=decoded.encoding, notes=decoded.notes)


def read_flatgeobuf(content: bytes) -> Table:
    """Read a FlatGeobuf file."""
    # GDAL looks for the markup of its virtual formats up to the first zero byte, which a true header has at once.
    if 0 not in content[:12]:
        raise InputError(DAMAGED)
    return _read({".fgb": content}, ".fgb")


def list_geopackage_layers(content: bytes) -> Layers:
    """Return the tables, those of points first. Views and virtual tables, which can reach outside, are left out."""
    with _copy_to_folder({".gpkg": content}) as stem:
        try:
            with closing(sqlite3.connect(f"{stem}.gpkg")) as database:
                schema = dict(database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'"))
                if not _is_plain(schema.get("gpkg_geometry_columns")):
                    raise InputError("it is a database, but not a GeoPackage; export the places as GeoPackage or CSV")
                kinds = dict(database.execute("SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"))
                sizes = {
                    name: database.execute('SELECT count(*) FROM "{}"'.format(name.replace('"', '""'))).fetchone()[0]
                    for name in kinds
                    if _is_plain(schema.get(name))
                }
        except sqlite3.Error:
            raise InputError(DAMAGED) from None
    order = sorted(
        sizes, key=lambda name: ("POINT" not in kinds[name].upper(), kinds[name] != "GEOMETRY", -sizes[name])
    )
    return {name: partial(_read, {".gpkg": content}, ".gpkg", layer=name) for name in order}


def _is_plain(definition: str | None) -> bool:
    return definition is not None and definition.upper().startswith("CREATE TABLE")


@contextmanager
def _copy_to_folder(parts: Mapping[str, bytes]) -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        for suffix, content in parts.items():
            Path(folder, f"data{suffix}").write_bytes(content)
        yield Path(folder, "data")


def _read(parts: Mapping[str, bytes], suffix: str, *, layer: str | None = None, encoding: str | None = None) -> Table:
    import pyogrio.raw  # Late, to save start-up time.
    from pyogrio.errors import DataLayerError, DataSourceError

    with _copy_to_folder(parts) as stem:
        try:
            check_records(pyogrio.read_info(f"{stem}{suffix}", layer=layer, encoding=encoding)["features"])
            meta, _, shapes, fields = pyogrio.raw.read(
                f"{stem}{suffix}", layer=layer, encoding=encoding, datetime_as_string=True
            )
        except UnicodeError:
            remedy = Remedy("Name the right one", "encoding")
            raise InputError("its text is not in the encoding that it declares", remedy) from None
        except (DataSourceError, DataLayerError, IndexError):  # The last, if it has no layer.
            raise InputError(DAMAGED) from None
    if shapes is None:
        raise InputError(DAMAGED)
    columns = {name: list(map(as_text, values.tolist())) for name, values in zip(meta["fields"], fields, strict=True)}
    crs = meta["crs"] if meta["crs"] and "Undefined" not in meta["crs"] else None
    return Table(columns, range(1, len(shapes) + 1), shapely.from_wkb(shapes, on_invalid="ignore"), crs)


def _decode_declared(content: bytes, cpg: bytes) -> Decoded:
    """Decode text as a .cpg says, unless it is valid UTF-8, which no other encoding is by chance."""
    try:
        return Decoded(content.decode(), "utf-8")
    except UnicodeDecodeError:
        encoding = _parse_code_page(cpg)
    if encoding is not None and encoding != "utf-8":
        text = content.decode(encoding, "replace")
        # A field's width can cut its last character in two.
        if text.replace("\ufffd\n", "").count("\ufffd") <= len(text) / 50:
            return Decoded(text, encoding)
    return decode(content)


def _drop_cut_letters(content: bytes) -> bytes:
    """Return lines of UTF-8 without the half letters that a field's width has left at their ends."""
    return _CUT_LETTER.sub(b"", content)


def _is_cut_utf8(content: bytes, cpg: bytes) -> bool:
    """Say whether lines are UTF-8 but for half letters at their ends. "Café" in cp1252 also ends in such a byte."""
    try:
        text = _drop_cut_letters(content).decode()
    except UnicodeDecodeError:
        return False
    are_long = all(len(line) >= _NARROW_FIELD for line in content.split(b"\n") if _CUT_LETTER.search(line))
    return not text.isascii() or (_parse_code_page(cpg) == "utf-8" and are_long)


def _parse_code_page(cpg: bytes) -> str | None:
    """Return Python's name for the encoding in a .cpg file, or None if it names none that can be used.

    >>> [_parse_code_page(text) for text in (b"65001", b"ANSI 1251\\r\\n", b"88592", b"SJIS", b"System", b"")]
    ['utf-8', 'cp1251', 'iso8859-2', 'cp932', None, None]
    """
    name = re.sub(r"[^\w -]", "", cpg[:100].decode("ascii", "ignore")).strip().lower()
    if part := re.fullmatch(r"(?:iso)?[ _-]?(?:8859[ _-]?(\d+)|2859(\d))", name):
        name = f"iso8859-{part[1] or part[2]}"
    elif number := re.fullmatch(r"(?:ansi|oem|cp|windows|win)?[ _-]?(\d+)", name):
        name = _WINDOWS_NUMBERS.get(number[1], f"cp{number[1]}")
    try:
        found = codecs.lookup(name).name
        b"\xe9".decode(found, "replace")  # This fails for codecs that are no encodings of text.
        # Some names stand for whatever the reader's own system uses.
        usable = found not in ("mbcs", "oem", "ascii") and "Ab.\\".encode(found) == b"Ab.\\"
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(found, found) if usable else None
