"""Zoom levels against MapLibre's own collision handling: python -m benchmarks.maplibre_peer CITIES

MapLibre draws both in Chromium, in a phone's window around random places, and is asked which labels it has drawn. On
its own it gets the same texts, font, spacing, markers and eight positions, and the importance as its sort key.
"""

import copy
import io
import json
import sys
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

import labeling
from tests.maplibre import open_maplibre

ZOOMS, WINDOW, CENTERS = range(12, 17), (390, 700), 40
LIST_LABELED = """async view => {
    await look(view);
    return map.queryRenderedFeatures({ layers: ["place-labels"] }).map(feature => feature.id);
}"""
ADD_MARKER = "side => void map.addImage('marker', new ImageData(side, side))"


def leave_to_maplibre(style, levels):
    """Return the style with every place as a candidate, whose label MapLibre chooses and moves."""
    style = copy.deepcopy(style)
    [layer] = style["layers"]
    offsets = {point.anchor: point.offset for point in levels.points if point.anchor}
    for name in ("text-anchor", "text-offset", "text-allow-overlap"):
        del layer["layout"][name]
    del layer["filter"]
    layer["layout"] |= {
        "text-variable-anchor-offset": [each for pair in sorted(offsets.items()) for each in pair],
        "text-padding": levels.settings.spacing / 2,
        "icon-image": "marker",
        "icon-padding": 0,
        "symbol-sort-key": ["-", ["get", "weight"]],
    }
    return style


def look_around(page, style, points):
    """Return the means of a window, and the share of labels that are gone one zoom closer though still in view."""
    lon, lat = np.radians([(point.lon, point.lat) for point in points]).T
    plane = np.column_stack([lon, np.arcsinh(np.tan(lat))]) * 256 / np.pi
    category, weight = np.array([point.category for point in points]), np.array([point.weight for point in points])
    # Labels collide in CSS pixels, so a coarse canvas only saves time.
    page.evaluate("style => show({ ...style, layers: [] }, { pixelRatio: 0.1 })", style)
    page.evaluate(ADD_MARKER, 7)
    page.evaluate("layer => void map.addLayer(layer)", style["layers"][0])
    windows, kept = [], []
    for center in np.random.default_rng(0).integers(len(points), size=CENTERS):
        before = np.zeros(len(points), bool)
        for zoom in ZOOMS:
            drawn = page.evaluate(LIST_LABELED, {"center": [points[center].lon, points[center].lat], "zoom": zoom})
            offsets = np.abs(plane - plane[center]) * 2**zoom
            inside, is_drawn = (offsets <= np.divide(WINDOW, 2)).all(axis=1), np.isin(np.arange(len(points)), drawn)
            labeled = inside & is_drawn
            present, named = len(set(category[inside])), len(set(category[labeled]))
            windows.append((present, present - named, present == named, labeled.sum(), weight[labeled].sum()))
            # Near the edge, a label may stand wholly outside the window.
            kept += is_drawn[before & (offsets <= np.divide(WINDOW, 2) - 30).all(axis=1)].tolist()
            before = labeled
    present, missed, *others = np.mean(windows, axis=0)
    return missed / present, *others, 1 - np.mean(kept)


def main(cities):
    print("| MapLibre / ours | Categories missed | Windows with all | Labels | Importance | Gone one zoom closer |")
    print("|---|" + "--:|" * 5)
    with sync_playwright() as playwright, open_maplibre(playwright.chromium, *WINDOW) as page:
        for city in cities:
            levels = labeling.zoom_levels(city, zoom=(ZOOMS[0], ZOOMS[-1] + 1))
            levels.save(file := io.StringIO(), format="json")
            style = json.loads(file.getvalue())
            style["layers"] = [layer for layer in style["layers"] if layer["id"] == "place-labels"]
            theirs, ours = (
                look_around(page, each, levels.points) for each in (leave_to_maplibre(style, levels), style)
            )
            cells = [
                f"{one:{form}} / {other:{form}}" if form else f"100% / {other / one:.0%}"
                for one, other, form in zip(theirs, ours, (".1%", ".0%", ".1f", "", ".1%"), strict=True)
            ]
            print(f"| {Path(city).name.partition('.')[0].title()} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
