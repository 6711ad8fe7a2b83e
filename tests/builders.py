"""Small inputs for tests."""

import csv

import numpy as np

from labeling.model.places import Places

AWKWARD_TEXTS = ("$5-$10", "A<br>B", "**x**", "![](x)", 'R&D "&amp;" </b>', ":red[x] :smile:")
SCRIPTS = (
    "مقهى النيل 24",
    "בית קפה (ישן)",
    "राष्ट्रीय संग्रहालय",
    "Cafe\u0301 Vie\u0323\u0302t \u1ecc\u0300y\u1ecd\u0301",  # The last two accents have no composed form.
    "東京国立近代美術館工芸館附属図書資料室前",
)


def make_places(rows):
    """Places from rows of (name, category, lon, lat) or (name, category, lon, lat, weight). A name is its id."""
    names = [row[0] for row in rows]
    categories = tuple(sorted({row[1] for row in rows}))
    return Places(
        ids=np.array(names, dtype=object),
        names=np.array(names, dtype=object),
        category_codes=np.array([categories.index(row[1]) for row in rows], dtype=np.int32),
        categories=categories,
        lon=np.array([row[2] for row in rows], dtype=float),
        lat=np.array([row[3] for row in rows], dtype=float),
        weights=np.array([row[4] if len(row) > 4 else 1 for row in rows], dtype=float),
    )


def scattered(counts, seed=0, weights=None):
    """Rows for {category: count} places, spread at random over a town."""
    random = np.random.default_rng(seed)
    return [
        (f"{category} {number}", category, 10 + east, 50 + north, (weights or {}).get(category, 1) * weight)
        for category, count in counts.items()
        for number, (east, north, weight) in enumerate(random.uniform((0, 0, 1), (0.02, 0.012, 2), (count, 3)).tolist())
    ]


def in_a_ring(names, categories):
    """Rows for places so far apart that each can have a label."""
    angles = (np.arange(len(names)) + 0.3) * 2 * np.pi / len(names)
    return [
        (name, category, 10 + 0.01 * np.cos(angle), 50 + 0.0065 * np.sin(angle))
        for name, category, angle in zip(names, categories, angles, strict=True)
    ]


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", "category", "lon", "lat", "weight")[: len(rows[0])], *rows])
    return path
