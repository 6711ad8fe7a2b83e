"""The words that we print on a page. page_words.toml has them in each language, and a user can replace any."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from labeling.errors import InputError

_BLANK = re.compile(r"\{(\w*)\}")
_LONGEST = 80  # characters


class Words(NamedTuple):
    """The words of one page."""

    language: str = ""
    replaced: Mapping[str, str] = {}

    def say(self, key: str, **blanks: str | float) -> str:
        """Return the text of that key with its blanks filled in.

        >>> Words("de").say("named", count=40, total=1200), Words("de", {"near": "um {town}"}).say("near", town="Ulm")
        ('40 von 1.200 beschriftet', 'um Ulm')
        """
        table = _read_table()
        text = self.replaced.get(key, table.get(self.language, {}).get(key, table["en"][key]))
        filled = {name: each if isinstance(each, str) else self.write_number(each) for name, each in blanks.items()}
        return _BLANK.sub(lambda blank: filled[blank[1]], text)

    def write_number(self, number: float) -> str:
        """Return the number with the language's marks for thousands and decimals."""
        return f"{number:,.10g}".translate({ord(","): self.say("thousands"), ord("."): self.say("decimal")})


def check_words(replaced: Mapping[str, str]) -> None:
    """Raise InputError unless each key is one of the page's words, and its text has only the blanks of that word."""
    english = _read_table()["en"]
    for key, text in replaced.items():
        if key not in english:
            raise InputError(f"The page has no word called {str(key)[:40]!r}. Choose from {', '.join(english)}.")
        if not isinstance(text, str) or not 0 < len(text) <= _LONGEST:
            raise InputError(f"The word {key} must be a text of 1 to {_LONGEST} characters.")
        if unknown := sorted(set(_BLANK.findall(text)) - set(_BLANK.findall(english[key]))):
            raise InputError(f"The word {key} has no blank {{{unknown[0]}}}. In English it reads {english[key]!r}.")


def list_words(language: str) -> dict[str, str]:
    """Return every key with its text in that language, blanks and all."""
    return _read_table()["en"] | _read_table().get(language, {})


@cache
def _read_table() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
