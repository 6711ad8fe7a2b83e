"""Putting numbers, users' text and binary data into files."""

import json
import re
from base64 import b64decode, b64encode

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def number(value: float, digits: int = 2) -> str:
    """A short decimal with no exponent, which PDF does not know.

    >>> number(100.0), number(0.126), number(-1e-9)
    ('100', '0.13', '0')
    """
    return f"{value:z.{digits}f}".rstrip("0").rstrip(".")


def storable(text: str) -> str:
    """The text without what ends a C string or has no UTF-8 form."""
    return _UNSTORABLE.sub("\ufffd", text)


def json_bytes(value: object, *, compact: bool = False) -> bytes:
    """UTF-8 JSON. A lone surrogate becomes an escape, which JSON allows."""
    separators = (",", ":") if compact else None
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=separators).encode(
        errors="backslashreplace"
    )


def json_listing(head: dict[str, object], lists: dict[str, list[dict[str, object]]]) -> bytes:
    """A JSON object with one key or record a line, so that files can be read and compared."""
    entries = [json_bytes(key) + b": " + json_bytes(value) for key, value in head.items()]
    for key, records in lists.items():
        rows = b",".join(b"\n  " + json_bytes(record) for record in records)
        entries.append(json_bytes(key) + b": [" + rows + b"\n ]")
    return b"{\n " + b",\n ".join(entries) + b"\n}\n"


def data_url(mime: str, content: bytes) -> str:
    return f"data:{mime};base64,{b64encode(content).decode()}"


def data_of(url: str) -> bytes:
    """The content of a `data_url`."""
    return b64decode(url.partition(",")[2])
