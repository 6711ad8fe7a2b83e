"""The words that choose each pictogram, from the names that the iD editor gives its presets."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from labeling.model.pictograms import key_of

# Each language's regular plurals, as a pattern and its replacement. The first that matches is used.
_ROMANCE = [("ao$", "oes"), ("m$", "ns"), ("([aeiou])$", r"\1s"), ("$", "es")]
_SLAVIC = [("[aoe]$", "y"), ("$", "y")]
_PLURALS: dict[str, list[tuple[str, str]]] = {
    "en": [("([^aeiou])y$", r"\1ies"), ("(s|x|ch|sh)$", r"\1es"), ("$", "s")],
    "es": _ROMANCE,
    "pt": [("el$", "eis"), ("al$", "ais"), *_ROMANCE],
    "fr": [("eau$", "eaux"), ("al$", "aux"), ("$", "s")],
    "ca": [("a$", "es"), ("$", "s")],
    "it": [("([cg])a$", r"\1he"), ("([cg])o$", r"\1hi"), ("a$", "e"), ("i?[oe]$", "i")],
    "de": [("e$", "en"), ("(ung|ei|ek|at|burg)$", r"\1en"), ("(hotel|kino|park|cafe|ant|zoo)$", r"\1s"), ("$", "e")],
    "nl": [("(e|el|er|ant)$", r"\1s"), ("$", "en")],
    "ru": [("([кгхжш])а$", r"\1и"), ("[ья]$", "и"), ("а$", "ы"), ("([кгх])$", r"\1и"), ("([бвдзлмнпрстф])$", r"\1ы")],
    "pl": [("ka$", "ki"), ("k$", "ki"), ("(ja|ia)$", r"\1"), *_SLAVIC],
    "cs": _SLAVIC,
}
_WITHOUT_PLURALS = "en-GB sv da no fi el tr uk hu ro id vi ar he fa th hi ja ko zh-CN zh-TW"
_PLURALS |= {"pt-BR": _PLURALS["pt"], **{code: [] for code in _WITHOUT_PLURALS.split()}}
_SHORTEST = 4  # Latin letters; a shorter foreign word is too often a code
_MAJORITY = 2 / 3

# The kind stands last in an English name, and first in a Romance one: "Art museum", "Museo de arte".
_LAST = "museum restaurant hotel library school hospital monument shop store church theatre theater castle cafe gallery"
_FIRST = (
    "museo museu musee restaurante ristorante biblioteca bibliotheque monumento iglesia igreja chiesa eglise teatro"
)


def words(schema: Path, presets: Mapping[str, str], stated: Mapping[str, str], blocked: set[str]) -> dict[str, object]:
    """`presets` and the `stated` words map to pictograms. The latter win, then English, then other languages."""
    names = list(_names(schema, presets))
    singular = [(language, word, presets.get(preset, "")) for language, word, preset in names]
    plural = [(language, _plural(word, language), pictogram) for language, word, pictogram in singular]
    found: dict[str, str] = {}
    for votes in (plural, singular):
        found |= _agreed([vote for vote in votes if not (vote[1].isascii() and len(vote[1]) < _SHORTEST)])
    found = {word: pictogram for word, pictogram in found.items() if word not in blocked}
    for votes in (plural, singular):
        found |= _agreed([vote for vote in votes if vote[0] == "en" and vote[1] not in blocked])
    found |= {_plural(word, "en"): pictogram for word, pictogram in stated.items() if word.isascii()} | dict(stated)
    whole = {word: pictogram for word, pictogram in sorted(found.items()) if pictogram}
    return {
        "whole": whole,
        "last": {form: whole[word] for word in _LAST.split() for form in (word, _plural(word, "en"))},
        "first": {form: whole[word] for word in _FIRST.split() for form in (word, word + "s")},
    }


def _names(schema: Path, presets: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
    """Language, word and preset. Presets without a pictogram count too: their names must not choose another's."""
    known = json.loads((schema / "presets.json").read_bytes())
    for language in _PLURALS:
        texts = json.loads((schema / "translations" / f"{language}.json").read_bytes())[language]["presets"]["presets"]
        for preset, text in texts.items():
            if "name" in text and (preset in presets or known.get(preset, {}).get("searchable", True)):
                yield language, key_of(text["name"]), preset


def _plural(word: str, language: str) -> str:
    for pattern, ending in _PLURALS[language] if language == "en" or " " not in word else ():
        if re.search(pattern, word):
            return re.sub(pattern, ending, word, count=1)
    return word


def _agreed(votes: list[tuple[str, str, str]]) -> dict[str, str]:
    """The pictogram that most languages mean by each word, or "" if they differ."""
    meanings: dict[tuple[str, str], set[str]] = defaultdict(set)
    for language, word, pictogram in votes:
        meanings[word, language].add(pictogram)
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for (word, _), pictograms in meanings.items():
        # One language often has the same word for a thing and for its building or grounds.
        tallies[word].update(sorted(pictograms - {""}) or [""])
    leaders = {word: (*tally.most_common(1)[0], tally.total()) for word, tally in tallies.items()}
    return {word: best if count >= _MAJORITY * total else "" for word, (best, count, total) in leaders.items()}
