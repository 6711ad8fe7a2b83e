"""Shapefiles, whose parts may be loose or in an archive."""

from collections.abc import Mapping
from dataclasses import replace

import pyarrow as pa

from labeling.errors import InputError
from labeling.reading.decoding import Decoded, decode
from labeling.reading.formats.gdal import DAMAGED, read_table
from labeling.reading.formats.tables import table_records
from labeling.reading.records import Records, text_column

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def read_shapefile(name: str, files: Mapping[str, bytes], encoding: str | None) -> Records:
    """The Shapefile of which `name` is a part."""
    lowered = {key.lower(): data for key, data in files.items()}
    parts = {suffix: lowered[key] for suffix in PARTS if (key := name[:-4].lower() + suffix) in lowered}
    if missing := [suffix for suffix in PARTS[:3] if suffix not in parts]:
        raise InputError(f"The Shapefile lacks its {' and '.join(missing)}; give all of its files together, or a zip.")
    shapes, table = parts[".shp"], parts[".dbf"]
    count, header, size = (int.from_bytes(table[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12)))
    is_whole = len(shapes) >= 2 * int.from_bytes(shapes[24:28]) and len(table) >= max(header + count * size, 32)
    if not shapes.startswith(b"\0\0\x27\x0a") or not is_whole:
        raise InputError(DAMAGED)

    # Latin-1 passes every byte through, so that the text is decoded like that of any other format.
    declared = parts.pop(".cpg", b"").decode("ascii", "ignore").strip().upper().removeprefix("ANSI ")
    raw, geometry, crs = read_table(parts, encoding="ISO-8859-1")
    texts = {i: column.fill_null("").to_pylist() for i, column in enumerate(raw.columns) if column.type == pa.string()}
    cells = [*raw.column_names, *(cell for column in texts.values() for cell in column)]
    decoded = _decode("\n".join(cell.replace("\n", " ") for cell in cells).encode("latin-1"), encoding, declared)
    rest = iter(decoded.text.split("\n"))
    names = [next(rest) for _ in raw.columns]
    columns = [text_column([next(rest) for _ in texts[i]]) if i in texts else c for i, c in enumerate(raw.columns)]
    records = table_records(pa.table(columns, names=names), geometry, crs)
    return replace(records, encoding=decoded.encoding, notes=decoded.notes)


def _decode(data: bytes, encoding: str | None, declared: str) -> Decoded:
    if declared and not encoding:
        try:
            return Decoded(data.decode(declared), declared.lower())
        except (LookupError, ValueError):
            pass
    return decode(data, encoding)
