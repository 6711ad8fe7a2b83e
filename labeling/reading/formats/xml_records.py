"""XML of no particular standard, in which an element repeats for each place: open-data lists, feeds and GeoRSS."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from labeling.reading.columns.vocabulary import match

_DEEPEST_WRAPPING, _DEEPEST_FIELD = 5, 4
_KEY_ATTRIBUTES = ("name", "nombre", "key")


def records_in_xml(root: Element) -> list[dict[str, str]]:
    """Return the fields of the outermost elements that repeat and say where they are, or else none."""
    parents = [root]
    for _ in range(_DEEPEST_WRAPPING):
        alike = defaultdict(list)
        for child in (child for parent in parents for child in parent):
            alike[child.tag].append(child)
        for elements in sorted(alike.values(), key=len, reverse=True):
            if len(elements) > 1 and any(map(_is_one_place, elements[:20])):
                return [_read_record(element) for element in elements]
        parents = [child for elements in alike.values() for child in elements]
    return []


def _read_record(element: Element) -> dict[str, str]:
    """Return the fields of one element. Of a field that repeats, the first counts."""
    record: dict[str, str] = {}
    for key, value in _list_fields(element, "", 0):
        record.setdefault(key, value)
    return record


def _is_one_place(element: Element) -> bool:
    """Say whether an element says just once where it is, unlike a heading over several places."""
    keys = [key for key, _ in _list_fields(element, "", 0)]
    placing = [key for key in keys if any(match(key.rpartition(".")[2], role) for role in ("lon", "x", "position"))]
    return bool(placing) and len(set(placing)) == len(placing)


def _list_fields(element: Element, prefix: str, depth: int) -> list[tuple[str, str]]:
    fields = [(prefix + key, value) for key, value in element.attrib.items()]
    for child in element if depth < _DEEPEST_FIELD else ():
        # As in <field name="title">Old Mill</field>.
        key = prefix + next((child.attrib[key] for key in _KEY_ATTRIBUTES if key in child.attrib), child.tag)
        if text := (child.text or "").strip():
            fields.append((key, text))
        else:
            fields += _list_fields(child, f"{prefix}{child.tag}.", depth + 1)
    return fields
