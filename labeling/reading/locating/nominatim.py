"""Asking Nominatim for addresses, as its usage policy demands: one at a time, a second apart, and never twice."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from labeling.errors import InputError, Remedy
from labeling.model.matches import Finding, Spot
from labeling.model.projections import kilometers_between
from labeling.reading.osm import cache, servers
from labeling.reading.table import Progress

MOST_FOR_PUBLIC_SERVER = 1000
"""The policy allows only small tasks of this kind."""

_HOUSE_RANK = 28  # Nominatim's place_rank, below which a result is a street or an area
_ONE_PLACE, _IN_TOWN = 1.0, 40  # kilometers
_BAR = 20

Answer = list[tuple[str, float, float, int]]
"""The title, longitude, latitude and rank of each result."""


def ask_all(texts: Sequence[str], server: str, progress: Progress) -> dict[str, Answer]:
    """Return the answer for each text. Each is written to the cache at once, so that a stopped run loses none."""
    file = cache.folder() / f"addresses-{hashlib.sha256(server.encode()).hexdigest()[:16]}.jsonl"
    answers = _load(file)
    wanted = [text for text in dict.fromkeys(texts) if text not in answers]
    if len(wanted) > MOST_FOR_PUBLIC_SERVER and servers.is_public(server):
        cause = f"it has {len(wanted):,} addresses, and the public Nominatim is for {MOST_FOR_PUBLIC_SERVER:,} at most"
        raise InputError(cause, Remedy("Use an extract", "gazetteer"), Remedy("Use another server", "nominatim_url"))
    for done, text in enumerate(wanted):
        full = _BAR * done // len(wanted)
        progress(f"{'█' * full}{'░' * (_BAR - full)} Looking up address {done + 1:,} of {len(wanted):,}")
        try:
            answers[text] = servers.find_address(text, server)
        except servers.UnavailableError as error:
            kept = f" The next run goes on after the {done:,} answered so far." if done else ""
            raise InputError(
                f"its addresses could not be looked up. {error.message.cause}{kept}", *error.message.remedies
            ) from error
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("a", encoding="ascii") as lines:
                lines.write("\n" + json.dumps([text, answers[text]]))
    return answers


def judge(answer: Answer, town: Finding, *, has_address: bool) -> Finding | None:
    """Return the finding for an answer, or None if it has no result in the record's town."""
    results = [(Spot(title, lon, lat), rank) for title, lon, lat, rank in answer]
    if town.status == "sure":
        results = [(spot, rank) for spot, rank in results if _measure_distance(spot, town.spots[0]) < _IN_TOWN]
    if not results:
        return None
    best, rank = results[0]
    rivals = [spot for spot, other in results if other >= rank and _measure_distance(spot, best) > _ONE_PLACE]
    return Finding("doubtful" if rivals else "sure", (best, *rivals), has_address and rank < _HOUSE_RANK)


def _measure_distance(one: Spot, other: Spot) -> float:
    return float(kilometers_between(one.lon, one.lat, other.lon, other.lat))


def _load(file: Path) -> dict[str, Answer]:
    """Return the answers in the cache, without a line that an interruption has cut short."""
    answers = {}
    with suppress(OSError):
        for line in file.read_bytes().splitlines():
            with suppress(ValueError, TypeError):
                text, results = json.loads(line)
                answers[text] = [(str(title), float(x), float(y), int(rank)) for title, x, y, rank in results]
    return answers
