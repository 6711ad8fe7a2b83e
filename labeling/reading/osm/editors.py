"""OpenStreetMap XML as JOSM and Overpass write it, put into the plain form that libosmium expects."""

import re

NEW_IDS = 2**50
"""An editor's new nodes have negative ids, whose positions libosmium does not keep. They are counted from here."""

_ELEMENT = re.compile(rb"<(node|way|relation)\b([^<>]*+)(?:(?<=/)>|>.*?(?:</\1>|\Z))", re.DOTALL)
_DELETED = re.compile(rb"""\saction=["']delete["']""")
_NEW_NODE = re.compile(rb"""(<(?:node|nd)\b[^<>]*?\s(?:id|ref)=["'])-(\d{1,14})\b""")


def plain_xml(content: bytes) -> bytes:
    """Without the elements marked as deleted, and with the nodes before the ways that use them."""
    first_way = content.find(b"<way")
    untidy = 0 <= first_way < content.rfind(b"<node") or _DELETED.search(content) or _NEW_NODE.search(content)
    if not (untidy and content.rstrip().endswith(b"</osm>") and (found := list(_ELEMENT.finditer(content)))):
        return content
    kept = sorted((each for each in found if not _DELETED.search(each[2])), key=lambda each: each[1] != b"node")
    body = _NEW_NODE.sub(lambda new: b"%b%d" % (new[1], NEW_IDS + int(new[2])), b"\n".join(each[0] for each in kept))
    return content[: found[0].start()] + body + b"</osm>"


def own_id(number: int) -> int:
    return NEW_IDS - number if number > NEW_IDS else number
