"""Tile addresses and credits, as users and providers write them."""

import re
from html import unescape
from urllib.parse import quote, urlsplit

from labeling.errors import InputError, Remedy

_KEY_IN_QUERY = re.compile(
    r"([?&](?:api[-_]?key|key|(?:access[-_]?)?token|subscription-key|app_code)=)[^&#]+", re.IGNORECASE
)
_MAX_CREDIT = 400


class MissingKeyError(InputError):
    def __init__(self, subject: str) -> None:
        super().__init__(f"{subject} needs a key.", Remedy("Give yours", "tile_key"))


def is_address(text: str) -> bool:
    try:
        return bool(re.match(r"https?://\S+$", text) and urlsplit(text).hostname)
    except ValueError:
        return False


def host_of(address: str) -> str:
    return (is_address(address) and urlsplit(address).hostname) or ""


def blank_out_key(address: str) -> str:
    """Return the address as a project may hold it: a key in its query gives way to a blank that `tile_key` fills.

    >>> blank_out_key("https://example.org/{z}/{x}/{y}.png?lang=en&apikey=secret")
    'https://example.org/{z}/{x}/{y}.png?lang=en&apikey={key}'
    """
    return _KEY_IN_QUERY.sub(r"\1{key}", address)


def fill_in_key(address: str, key: str) -> str:
    """Return the address with all but the tile's numbers filled in."""
    if "{key}" in address and not key.strip():
        raise MissingKeyError(f"The address at {host_of(address)}")
    return address.replace("{s}", "a").replace("{r}", "").replace("{key}", quote(key.strip(), safe=""))


def check_template(address: str) -> None:
    if not all(key in address.replace("{-y}", "{y}") for key in ("{z}", "{x}", "{y}")):
        raise InputError("A tile address needs {z}, {x} and {y}, as in https://example.org/{z}/{x}/{y}.png.")


def strip_links(html: object) -> str:
    """Return a credit without its links.

    >>> strip_links('&copy; <a href="https://example.org"> Maps</a> Ltd')
    '© Maps Ltd'
    """
    text = unescape(re.sub(r"<[^<>]*>", "", html[:10_000])) if isinstance(html, str) else ""
    return " ".join(text.replace("(C)", "©").split())[:_MAX_CREDIT]
