"""How the fixtures were made. Each is a project, and beside it what the release that saved it showed.

Run it with that release on the path. It never replaces a fixture: users keep such files.

    PYTHONPATH=CHECKOUT python tests/released/record.py
"""

import json
from hashlib import sha256
from pathlib import Path

import labeling

FIXTURES = Path(__file__).with_name("fixtures")

_EDITS = {
    "pin": ["Kiasma", "Ateneum"],
    "exclude": ["Hotel Kämp"],
    "texts": {"Kiasma": "Museum of contemporary art, with its shop, its theatre and its library of artists' books"},
    "rename": {"Café": "Drinks", "Bar": "Drinks", "Hotel": "Beds"},
}
# A source, options for reading it, and options for labeling it, in which names stand for ids.
FORMAT_1 = {
    "rectangle": ("sample:helsinki", {}, {**_EDITS, "labels": 40, "size": "A4-landscape", "title": "Helsinki"}),
    "circle": ("sample:helsinki", {}, {**_EDITS, "frame": "circle", "colors": {"Beds": "#882255"}}),
    "full": ("sample:helsinki", {}, {}),
    "two-sides": ("sample:greece", {}, {"sides": ["left", "top"], "font_size": 15, "spacing": 9, "size": "A5"}),
    "world": ("sample:world", {}, {"method": "balanced", "f": 4}),
    "dominating": ("sample:small", {}, {"method": "dominating"}),
    "long-names": ("long-names.csv", {}, {}),
    "long-names-circle": ("long-names.csv", {}, {"frame": "circle", "size": (700, 500)}),
    "breaks": ("breaks.csv", {}, {"texts": {"Kelp Pond": "Kelp\nPond"}}),
    "repeated-rows": ("repeated-rows.csv", {}, {}),
    "lists": ("lists.csv", {}, {"mix": {"Noodles, Bars": 2, "Bars, Music": 2, "Coffee, Bakeries": 1}}),
    "lists-in-json": ("lists.json", {}, {}),
    "paths": ("paths.csv", {}, {"rename": {"Eat > Diner": "Diner"}}),
    "wrong-name": ("wrong-name.csv", {}, {}),
    "stops": ("stops.txt", {}, {}),
    "hours": ("hours.csv", {}, {}),
    "one-category": ("one-category.csv", {}, {}),
    "many-categories": ("many-categories.csv", {}, {}),
    "pairs": ("pairs.csv", {"x": "position:2"}, {}),
    "polar": ("polar.csv", {}, {}),
    "date-line": ("date-line.csv", {}, {"bbox": (172, -22, -170, -10)}),
    "crowd": ("crowd.csv.gz", {}, {"labels": 30}),
    "shapes": ("shapes.kml", {}, {}),
    "town": ("town.osm", {}, {}),
    "overpass": ("overpass.json", {}, {}),
    "esri": ("esri.json", {}, {}),
    "layers": ("layers.umap", {}, {}),
    "code-page": ("code-page.zip", {}, {}),
}
_WORK = {**_EDITS, "labels": 24, "title": "Helsinki", "subtitle": "On foot", "text_color": "black", "margin": 20}
_PINS = {"pin": ["Ash Mill", "Kelp Bridge"], "exclude": ["Fern Inn"], "texts": {"Ash Mill": "The old ash mill"}}
_DRAGGED = {"Ivy Inn": (60, 200)}
FORMAT_2 = {
    "2-fan": ("sample:helsinki", {}, {**_WORK, "positions": {"Stockmann": (80, 400)}}),
    "2-elbow": ("repeated-rows.csv", {}, {"leaders": "elbow", "projection": "local"}),
    "2-map": ("paths.csv", {"level": "2"}, {"placement": "map"}),
    "2-key": ("town.osm", {}, {"placement": "key", "size": "A5"}),
    "2-pinned-fan": ("village.csv", {}, {**_PINS, "mix": {"Inn": 5, "Mill": 2}, "f": 3, "positions": _DRAGGED}),
    "2-dragged-straight": ("village.csv", {}, {**_PINS, "leaders": "straight", "labels": 12, "positions": _DRAGGED}),
    "2-dragged-elbow": ("village.csv", {}, {**_PINS, "leaders": "elbow", "labels": 12, "positions": _DRAGGED}),
    "2-dragged-map": ("village.csv", {}, {**_PINS, "placement": "map", "f": 4, "positions": {"Ivy Inn": (500, 90)}}),
    "2-dragged-key": ("village.csv", {}, {**_PINS, "placement": "key", "f": 4, "positions": {"Ivy Inn": (400, 90)}}),
    "2-straight": ("many-kinds.csv", {}, {"leaders": "straight", "method": "balanced", "f": 2}),
    "2-circle": ("village.csv", {}, {"frame": "circle", "labels": 14, "method": "max-weight", "size": "420x594mm"}),
    "2-dominating": ("sample:small", {}, {"method": "dominating"}),
    "2-rare-kinds": ("many-kinds.csv", {}, {"categories": ["Kiln", "Mill", "Ford"], "source_line": "Parish survey"}),
    "2-one-kind": ("many-kinds.csv", {}, {"categories": ["Inn"], "labels": 6, "size": (480, 360)}),
    "2-world": ("sample:world", {}, {"labels": 12, "projection": "equal-earth"}),
    "2-far-off": ("far-off.csv", {}, {"labels": 10}),
    "2-osm": ("town.osm", {}, {"size": "A4"}),
    "2-breaks": ("breaks.csv", {}, {"texts": {"Kelp Pond": "Kelp\nPond"}}),
    "2-breaks-straight": ("breaks.csv", {}, {"leaders": "straight", "texts": {"Kelp Pond": "Kelp\nPond"}}),
    "2-breaks-map": ("breaks.csv", {}, {"placement": "map"}),
    "2-breaks-key": ("breaks.csv", {}, {"placement": "key"}),
    "2-unweighted-key": ("not-towns.csv", {"weight": ""}, {"placement": "key"}),
    "2-blank-names": ("blank-names.csv", {"name": "name_en"}, {"labels": 6}),
    **{
        f"2-{Path(source).stem}": (source, {}, {"labels": 6})
        for source in (
            *("districts.csv", "guesses.csv", "signs.csv", "payments.json", "dropped-pins.csv", "not-towns.csv"),
            *("summits.gpx", "trail.kml", "bare-xy.csv", "closed.csv"),
        )
    },
}
_ON_PLAN = {"basemap": str(FIXTURES / "plan.png"), "placement": "map"}
_INSET = {"inset": [(5.096, 51.297, 5.104, 51.303)]}
_FINISH = {"symbols": "icons", "detail": "note", "north_arrow": True, "title": "Parish", "size": "A4"}
FORMAT_3 = {
    "3-fan": ("village.csv", {}, {**_PINS, "positions": _DRAGGED, "overlay": str(FIXTURES / "walk.geojson")}),
    "3-map": ("village.csv", {}, {**_PINS, "placement": "map", "positions": {"Ivy Inn": (500, 90)}}),
    "3-key": ("village.csv", {}, {**_PINS, "placement": "key", "positions": {"Ivy Inn": (400, 90)}}),
    "3-key-in-file-order": ("cluster.csv", {}, {**_FINISH, "placement": "key", "key_order": "file"}),
    "3-own-numbers": ("cluster.csv", {}, {**_INSET, "placement": "key", "number": "stop"}),
    "3-inset-fan": ("cluster.csv", {}, {**_INSET, "labels": 20}),
    "3-inset-map": ("cluster.csv", {}, {**_INSET, **_FINISH, "placement": "map"}),
    "3-composed-fan": ("cluster.csv", {}, {"compose": True}),
    "3-composed-map": ("cluster.csv", {}, {"compose": True, "placement": "map"}),
    "3-composed-key": ("cluster.csv", {}, {"compose": True, "placement": "key", "size": "A5"}),
    "3-many-kinds-key": ("many-categories.csv", {}, {"placement": "key", "size": (600, 420)}),
    "3-areas-map": ("areas.geojson", {}, {"compose": True, "placement": "map"}),
    "3-areas-fan": ("areas.geojson", {}, {}),
    "3-numbered-key": ("numbered.csv", {}, {"compose": True, "placement": "key"}),
    "3-numbered-map": ("numbered.csv", {}, {"placement": "map"}),
    "3-plan": ("plan.csv", {"crs": "plain"}, _ON_PLAN),
    "3-edits": ("village.csv", {}, {"labels": 9, "edits": {"added-1": {"name": "Ford", "lon": 5.1, "lat": 51.3}}}),
}
_MOVED = {"Ivy Inn": (400, 90)}
_AUTO = {"placement": "auto"}
_NOTES = {"note": [(5.085, 51.31, "Flooded in spring")], "callout": [(5.11, 51.295, "The old ford")]}
_HOUSE = {"style": "newspaper", "logo": FIXTURES / "plan.png", "bleed": "3mm", "title": "Portugal", "size": "90x150mm"}
FORMAT_4 = {
    "4-inset": ("cluster.csv", {}, _AUTO),
    "4-panels": ("two-towns.csv", {}, _AUTO),
    "4-pointer": ("outlier.csv", {}, _AUTO),
    "4-key": ("village.csv", {}, {**_PINS, "placement": "key", "symbols": "icons", "labels": 14, "positions": _MOVED}),
    "4-notes": ("village.csv", {}, {**_NOTES, "placement": "map", "emphasize": ["Ash Mill", "Inn"], "labels": 14}),
    "4-dragged": ("village.csv", {}, {**_PINS, **_NOTES, "labels": 12, "positions": _DRAGGED, "style": "dark"}),
    "4-located": ("towns.csv", {"locate": "town+country"}, {**_AUTO, **_HOUSE, "overview": True, "language": "pt"}),
    "4-zip": ("two-towns.csv", {}, {**_AUTO, "overlay": str(FIXTURES / "walk.geojson"), "overlay_names": True}),
}
FORMAT_5 = {
    "5-untidy": ("untidy.csv", {}, _AUTO),
    "5-untidy-key": ("untidy.csv", {}, {"placement": "key", "tidy_names": True, "index": True}),
    "5-own-numbers": ("numbered.csv", {}, _AUTO),
    "5-inset": ("cluster.csv", {}, {**_AUTO, "grid": True}),
    "5-panels": ("two-towns.csv", {}, _AUTO),
    "5-pointer": ("outlier.csv", {}, _AUTO),
    "5-shared-names": ("repeated-rows.csv", {}, _AUTO),
    "5-automatic-key": ("many-categories.csv", {}, {**_AUTO, "key_order": "auto", "language": "he"}),
    "5-crowd": ("crowd.csv.gz", {}, {**_AUTO, "labels": 20}),
    "5-located": ("towns.csv", {"locate": "town+country"}, _AUTO),
}
FORMAT_6 = {
    "6-tidy": ("unedited.csv", {}, _AUTO),
    "6-distribution": ("springs.csv", {}, _AUTO),
    "6-journey": ("tour.csv", {}, _AUTO),
    "6-key": ("parishes.csv", {}, {**_AUTO, "key_order": "area"}),
    "6-inset": ("cluster.csv", {}, {**_AUTO, "overview": True}),
}


def project_of(name, folder=FIXTURES):
    return folder / (f"{name}.zip" if name.endswith("-zip") else f"{name}.blproj")


def digest(places):
    """Of every place, labeled or not."""
    rows = [(*place[:3], round(place.lon, 6), round(place.lat, 6), place.weight) for place in places]
    return sha256(json.dumps(sorted(rows)).encode()).hexdigest()


def record(name, source, reading, options):
    places = labeling.read_places(source if source.startswith("sample:") else FIXTURES / source, **reading)
    id_of = {place.name: place.id for place in places}
    options = options | {key: [id_of[each] for each in options[key]] for key in ("pin", "exclude") if key in options}
    for key in options.keys() & {"texts", "positions"}:
        options[key] = {id_of[each]: value for each, value in options[key].items()}
    layout = labeling.label(places, **options)
    layout.save(project_of(name))
    # Format 1 holds no boxes, so what counts is what it showed when it was opened.
    shown = labeling.open_project(project_of(name)) if name in FORMAT_1 else layout
    shown.save(FIXTURES / f"{name}.layout.json")
    with (FIXTURES / "places.txt").open("a") as listing:
        print(name, len(shown.problem.places), digest(shown.problem.places), file=listing)


if __name__ == "__main__":
    for name, case in (FORMAT_1 | FORMAT_2 | FORMAT_3 | FORMAT_4 | FORMAT_5 | FORMAT_6).items():
        if not project_of(name).exists():
            record(name, *case)
