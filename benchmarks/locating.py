"""How many towns are found rightly in CSV files whose coordinates have been taken away.

    python -m benchmarks.locating FILE... [--split COLUMN] [--drop COLUMN...] [--show]

Each list is read with no option. A row is right if it is drawn within 25 km of the position that the file gave it.
"""

import argparse
import csv
import io
import re
from collections import Counter, defaultdict
from pathlib import Path

from pyproj import Geod

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading import read_upload

RIGHT_WITHIN = 25_000  # meters
FEWEST_ROWS = 50
OUTCOMES = ("right", "missing", "wrong, doubtful", "wrong, sure")


def read_lists(path, split):
    """Yield a title, the rows without coordinates and their true positions, for the file or for each of its parts."""
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file))
    lon, lat = (
        next(key for key in rows[0] if re.fullmatch(axis, key.strip(), re.IGNORECASE))
        for axis in ("lo?ng?(itude)?", "lat(itude)?")
    )
    parts = defaultdict(list)
    for row in rows:
        if row[lon] and row[lat]:
            parts[row.get(split, "")].append((row, (float(row.pop(lon)), float(row.pop(lat)))))
    for part, pairs in sorted(parts.items()):
        if len(pairs) >= FEWEST_ROWS or not part:
            yield f"{path.stem} {part}".strip(), *zip(*pairs, strict=True)


def score(rows, truths, dropped, show):
    text = io.StringIO()
    writer = csv.DictWriter(text, [key for key in rows[0] if key and key not in dropped], extrasaction="ignore")
    writer.writeheader()
    writer.writerows({key: " ".join(str(cell).split()) for key, cell in row.items()} for row in rows)
    try:
        matches = read_upload({"list.csv": text.getvalue().encode()}, ReadOptions()).reading.matches
    except InputError as error:
        matches = ()
        print(error)
    counts = Counter(missing=len(rows) - len(matches))
    for match in matches:
        status, spots, _ = match.finding
        outcome = "missing"
        if status != "missing":
            distance = Geod(ellps="WGS84").inv(*spots[0][1:], *truths[match.row - 2])[2]
            outcome = "right" if distance <= RIGHT_WITHIN else f"wrong, {status}"
        counts[outcome] += 1
        if show and outcome != "right":
            print(f"  {outcome}: {match.query} {truths[match.row - 2]} {spots[:1]}")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--split", help="make a list of each value of this column that has 50 rows or more")
    parser.add_argument("--drop", nargs="*", default=(), help="further columns to take away")
    parser.add_argument("--show", action="store_true", help="list the rows that are not right")
    arguments = parser.parse_args()
    total = Counter()
    print(f"| List | Rows | {' | '.join(map(str.capitalize, OUTCOMES))} |\n|---|{'--:|' * 5}")
    for path in arguments.files:
        for title, rows, truths in read_lists(path, arguments.split):
            counts = score(rows, truths, arguments.drop, arguments.show)
            total += counts
            print_row(title, counts)
    print_row("All", total)


def print_row(title, counts):
    shares = (f"{counts[outcome] / counts.total():.1%}" for outcome in OUTCOMES)
    print(f"| {title} | {counts.total():,} | {' | '.join(shares)} |")


if __name__ == "__main__":
    main()
