"""The PDF container: numbered objects, and the table of where each starts."""

import zlib
from hashlib import sha256


def text_string(text: str) -> str:
    """In hexadecimal, so that no character needs escaping.

    >>> text_string("é)")
    '<feff00e90029>'
    """
    return f"<feff{text.encode('utf-16-be').hex()}>"


class Document:
    """Objects are given in PDF's syntax. Each method that makes one returns a reference to it."""

    def __init__(self) -> None:
        self._objects: dict[str, bytes] = {}

    def reserve(self) -> str:
        reference = f"{len(self._objects) + 1} 0 R"
        self._objects[reference] = b"null"
        return reference

    def define(self, reference: str, source: str) -> str:
        self._objects[reference] = source.encode("ascii")
        return reference

    def add(self, source: str) -> str:
        return self.define(self.reserve(), source)

    def add_stream(self, content: bytes, entries: str = "", *, encoded_with: str | None = None) -> str:
        """Content that is not encoded yet is compressed."""
        if encoded_with is None:
            content, encoded_with = zlib.compress(content), "FlateDecode"
        reference = self.add(f"<<{entries}/Filter/{encoded_with}/Length {len(content)}>>")
        self._objects[reference] += b"\nstream\n" + content + b"\nendstream"
        return reference

    def finish(self, *, root: str, info: str) -> bytes:
        file = bytearray(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        rows = ["0000000000 65535 f \n"]
        for count, source in enumerate(self._objects.values(), 1):
            rows.append(f"{len(file):010} 00000 n \n")
            file += b"%d 0 obj\n%b\nendobj\n" % (count, source)
        fingerprint = f"<{sha256(file).hexdigest()[:32]}>"
        trailer = f"<</Size {len(rows)}/Root {root}/Info {info}/ID[{fingerprint}{fingerprint}]>>"
        ending = f"xref\n0 {len(rows)}\n{''.join(rows)}trailer\n{trailer}\nstartxref\n{len(file)}\n%%EOF\n"
        return bytes(file) + ending.encode()
