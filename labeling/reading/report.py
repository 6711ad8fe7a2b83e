"""How a source was read, for people and for scripts."""

import unicodedata
from collections import Counter, defaultdict
from typing import Any

from labeling.places import Places

_SHOWN = 8


def as_json(places: Places) -> dict[str, Any]:
    """Every place and every skipped record."""
    reading = places.reading
    return {
        "source": reading.source,
        "columns": dict(reading.columns),
        "crs": reading.crs,
        "encoding": reading.encoding,
        "layer": reading.layer,
        "available_columns": list(reading.available_columns),
        "available_layers": list(reading.available_layers),
        "notes": list(reading.notes),
        "places": [places[index]._asdict() for index in range(len(places))],
        "skipped": [record._asdict() for record in reading.skipped],
    }


def as_text(places: Places) -> str:
    """A summary in which no character of the file can steer a terminal."""
    reading = places.reading
    counts = Counter(places.category_codes.tolist())
    commonest = sorted(counts, key=lambda code: (-counts[code], code))[:_SHOWN]
    facts = {
        "Source": reading.source,
        "Layer": reading.layer,
        "Encoding": reading.encoding,
        "CRS": reading.crs,
        "Columns": ", ".join(f"{role} = {name or '(none)'}" for role, name in reading.columns.items()),
        "Places": f"{len(places):,}, and {len(reading.skipped):,} skipped",
        "Categories": f"{len(counts):,}: " + ", ".join(f"{places.categories[c]} ({counts[c]:,})" for c in commonest),
    }
    lines = [f"{title:<11}{value}" for title, value in facts.items() if value]
    lines += ["", "First places (id, longitude, latitude, weight, name):"]
    first = [places[index] for index in range(min(len(places), _SHOWN))]
    lines += [f"  {p.id:<12} {p.lon:11.6f} {p.lat:10.6f} {p.weight:8g}  {p.name} ({p.category})" for p in first]
    rows = defaultdict(list)
    for row, reason in reading.skipped:
        rows[reason].append(row)
    lines += ["", "Skipped:"] if rows else []
    for reason, numbers in rows.items():
        more = f" and {len(numbers) - _SHOWN:,} more" if len(numbers) > _SHOWN else ""
        lines.append(f"  {reason}: row {', '.join(map(str, numbers[:_SHOWN]))}{more}")
    lines += ["", *reading.notes] if reading.notes else []
    return "\n".join("".join(map(_printable, line)) for line in lines)


def _printable(char: str) -> str:
    is_control = (
        unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") or char in "\u202a\u202b\u202d\u202e\u2066\u2067\u2068"
    )
    return ascii(char)[1:-1] if is_control else char
