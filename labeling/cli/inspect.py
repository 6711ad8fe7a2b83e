"""`inspect`: show how a file is read."""

import json
from argparse import Namespace
from collections import Counter
from typing import Any

from labeling.cli.console import make_printable
from labeling.cli.job import read_source, report_reading
from labeling.model.matches import Match, list_for_review
from labeling.model.places import Places

_SHOWN, _REVIEWED = 5, 30


def run(arguments: Namespace) -> bool:
    places, _ = read_source(arguments)
    if arguments.json:
        report_reading(places)
    print(
        json.dumps(_report_as_json(places))
        if arguments.json
        else "\n".join(map(make_printable, _report_as_lines(places)))
    )
    return True


def _report_as_json(places: Places) -> dict[str, Any]:
    """Return the whole reading, with every place, for `inspect --json`."""
    reading = places.reading
    return {
        "columns": dict(reading.columns),
        "crs": reading.crs,
        "encoding": reading.encoding,
        "layer": reading.layer,
        "level": reading.level,
        "located_by": reading.located_by,
        "matches": [
            {"id": match.id, "row": match.row, "name": match.name, "query": match.query, "status": match.finding.status}
            | {"rough": match.finding.is_rough, "candidates": [spot._asdict() for spot in match.finding.spots]}
            for match in reading.matches
        ],
        "notes": list(reading.notes),
        "places": [places[index]._asdict() for index in range(len(places))],
        "skipped": [skipped._asdict() for skipped in reading.skipped],
    }


def _report_as_lines(places: Places) -> list[str]:
    """Return a summary of the reading, for a terminal."""
    reading = places.reading
    counts = Counter(places.categories[code] for code in places.category_codes.tolist())
    commonest = sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:12]
    facts = {**reading.columns, "crs": reading.crs, "encoding": reading.encoding, "layer": reading.layer}
    facts["locate"] = reading.located_by
    facts["level"] = reading.level if reading.deepest_level > 1 else None
    lines = [f"Places: {len(places):,}. Categories: {len(counts):,}. Skipped records: {len(reading.skipped):,}.", ""]
    lines += [f"{role:10}{value or '(none)'}" for role, value in facts.items() if value or role in reading.columns]
    lines += ["", ", ".join(f"{name} {count:,}" for name, count in commonest) + (", …" if len(counts) > 12 else ""), ""]
    for place in (places[index] for index in range(min(len(places), _SHOWN))):
        lines.append(f"{place.id}  {place.lon:.6f}, {place.lat:.6f}  {place.name} ({place.category}, {place.weight:g})")
    if unsure := list_for_review(reading.matches):
        lines += ["", *(line for match in unsure[:_REVIEWED] for line in _describe_match(match))]
    reviewed = {match.row for match in unsure[:_REVIEWED]}
    if skipped := [each for each in reading.skipped if each.row not in reviewed]:
        lines += ["", *(f"Row {row}: {reason}" for row, reason in skipped[: 2 * _SHOWN])]
    if len(places) > _SHOWN or len(reading.skipped) > 2 * _SHOWN:
        lines += ["", "--json lists every place and every skipped record."]
    return lines + (["", *reading.notes] if reading.notes else [])


def _describe_match(match: Match) -> list[str]:
    """Return a line for the record, and one for each candidate. An arrow marks the one that is drawn."""
    finding = match.finding
    marks = ["->" if finding.status != "missing" else "or", *["or"] * len(finding.spots)]
    spots = (
        f"    {mark} {spot.title} ({spot.lon:g}, {spot.lat:g})"
        for mark, spot in zip(marks, finding.spots, strict=False)
    )
    return [f"Row {match.row}, {finding.verdict}: {match.name}, “{match.query}”", *spots]
