"""What became of the records that were located by a town or an address, for the user to review."""

from collections.abc import Container, Sequence
from typing import Literal, NamedTuple

from labeling.errors import join_first

Status = Literal["missing", "doubtful", "sure"]
STATUSES: tuple[Status, ...] = ("missing", "doubtful", "sure")
"""In the order in which they need the user's attention."""

_NAMED = 8


class Spot(NamedTuple):
    """A position that a town or an address may mean."""

    title: str
    lon: float
    lat: float


class Finding(NamedTuple):
    """The result of looking one text up."""

    status: Status
    spots: tuple[Spot, ...] = ()
    """The likeliest first, which is the one that is used unless the status is missing."""
    is_rough: bool = False
    """Whether an address stands only on its street or at its town."""

    @property
    def verdict(self) -> str:
        return "rough" if self.is_rough and self.status == "sure" else self.status


class Match(NamedTuple):
    """One located record. A missing one is no place, until an edit with its id gives it a position."""

    id: str
    row: int
    name: str
    category: str
    weight: float
    query: str
    finding: Finding


def list_for_review(matches: Sequence[Match], settled: Container[str] = ()) -> list[Match]:
    """Return the missing matches, then the doubtful and then the rough ones, without those whose ids are settled."""
    unsure = (match for match in matches if match.finding.verdict != "sure" and match.id not in settled)
    return sorted(unsure, key=lambda match: (STATUSES.index(match.finding.status), match.row))


def describe_doubts(matches: Sequence[Match], settled: Container[str] = ()) -> str:
    """Return a sentence each on the doubtful and the missing matches, or "" if there are none."""
    unsure, sentences = list_for_review(matches, settled), []
    for status, start in (("doubtful", "Doubtful"), ("missing", "Not found, or too unsure to draw")):
        found = {match.query: match.finding for match in unsure if match.finding.status == status}
        texts = [
            f"“{query[:60]}”" + (f" (taken as {finding.spots[0].title[:80]})" if status == "doubtful" else "")
            for query, finding in found.items()
        ]
        sentences += [f"{start}: {join_first(texts, _NAMED, '; ')}."] if texts else []
    return " ".join(sentences)
