"""The commands and their flags. A flag that is not given stays None, so that a project's value survives."""

import argparse
import csv
from collections.abc import Callable
from functools import partial

from labeling.errors import InputError
from labeling.model.page_sizes import parse_length, parse_size

# Spelled out because importing the solvers would double the time of --help. A test keeps the two in step.
METHODS = "fair, balanced, colorful, dp, vertex-cover, greedy, dominating, max-weight, priority"

_SOURCE = "a file of places, a project (.blproj or .zip), sample:NAME, or osm:TOWN"


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="balanced-labeling",
        description="Choose a balanced mix of map labels.",
        epilog="Try: balanced-labeling label sample:helsinki --labels 40 -o map.pdf",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    command = partial(commands.add_parser, allow_abbrev=False)

    app = command("app", help="open the interactive app")
    app.add_argument("source", nargs="?", default="sample:helsinki", metavar="SOURCE", help=_SOURCE)
    app.add_argument("--port", type=_port, metavar="N", help="default: the first free one from 8501")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    app.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="the host name of a proxy (repeatable)"
    )
    _add_map_flags(app)

    label = command("label", help="label a map and write it to files")
    label.add_argument("source", metavar="SOURCE", help=_SOURCE)
    label.add_argument(
        "-o",
        "--output",
        action="append",
        required=True,
        metavar="OUT",
        help="a .svg, .pdf, .png, .html, .geojson, .gpkg, .csv, .json, .blproj or .zip file (repeatable)",
    )
    label.add_argument("--dpi", type=float, default=192, metavar="N", help="a PNG's resolution (default: 192)")
    _add_map_flags(label)

    compare = command("compare", help="run every method on one view")
    compare.add_argument("source", metavar="SOURCE", help=_SOURCE)
    _add_map_flags(compare)

    inspect = command("inspect", help="show how a file is read")
    inspect.add_argument("source", metavar="SOURCE", help=_SOURCE)
    _add_reading_flags(inspect)

    solve = command("solve", help="solve an instance of colored intervals")
    solve.add_argument("intervals", metavar="INTERVALS.csv", help="columns: start,end,color[,weight]")
    _add_solver_flags(solve.add_argument_group("choosing"), "color")

    for printing in (compare, inspect, solve):
        printing.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading (worked out from the file unless given)").add_argument
    add("--name", metavar="COL", help="the column of names; 'a+b' joins two, 'a|b' falls back on b")
    add("--category", metavar="COL", help="the column of categories; '' for none")
    add("--weight", metavar="COL", help="the column of importance; '' for none")
    add("--x", metavar="COL", help="the column of longitude or easting")
    add("--y", metavar="COL", help="the column of latitude or northing")
    add("--crs", help="the coordinate system, such as EPSG:27700, or plain for x and y that are not on the Earth")
    add("--layer", metavar="NAME", help="the layer or sheet")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1252")
    add("--level", metavar="N", help="of categories that are paths or lists: a part from 1, last, commonest or whole")
    add("--repeats", choices=("merge", "keep"), help="records that repeat a place, such as platforms (default: merge)")
    add("--nominatim-url", metavar="URL", help="with osm:TOWN: another Nominatim server")
    add("--overpass-url", metavar="URL", help="with osm:TOWN: another Overpass server")
    add("--data", metavar="FILE", help="with a project as SOURCE: where its data is now")


def _add_solver_flags(group: argparse._ArgumentGroup, unit: str) -> None:
    group.add_argument("--method", metavar="M", help=f"{METHODS} (default: fair)")
    group.add_argument("-f", type=int, metavar="N", help=f"the count per {unit}")
    group.add_argument("--mix", type=_counts, metavar="A=3,B=2", help=f"a count for each {unit}")
    group.add_argument(
        "--labels", type=_count, metavar="N", help="the most to choose in all, or 'all' for as many as fit"
    )
    group.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: 10")


def _add_map_flags(parser: argparse.ArgumentParser) -> None:
    _add_reading_flags(parser)
    add = parser.add_argument_group("view").add_argument
    add("--compose", action="store_true", default=None, help="choose the page's shape, view, projection and insets")
    add("--bbox", type=float, nargs=4, metavar=("W", "S", "E", "N"), help="the area to show, in degrees")
    add("--inset", type=float, nargs=4, action="append", metavar=("W", "S", "E", "N"), help="an inset (repeatable)")
    add("--scale", metavar="1:N", help="a fixed scale, such as 1:10,000")
    add("--frame", choices=("rectangle", "circle"), help="default: rectangle")
    add("--sides", type=_names, metavar="left,right,top,bottom", help="the rectangle's sides that take labels")
    add(
        "--size", type=_size, metavar="WIDTHxHEIGHT", help="1000x700 (the default), 200x150mm, A4, A4-landscape, Letter"
    )
    add("--projection", metavar="NAME", help="mercator (the default), equal-earth, local, or a CRS such as EPSG:27700")
    add(
        "--placement",
        choices=("auto", "margin", "map", "key"),
        help="labels outside the frame (margin, the default), beside their places (map), or numbers with a key; "
        "auto composes the page and takes the best of these",
    )
    add("--leaders", choices=("fan", "elbow", "straight"), help="for labels in the margin (default: fan)")
    add("--extent", type=float, nargs=4, metavar=("L", "B", "R", "T"), help="with --crs plain: the picture's edges")
    add("--y-axis", choices=("up", "down"), help="with --crs plain (default: down on a picture, else up)")

    choosing = parser.add_argument_group("choosing")
    choosing.add_argument("--categories", type=_names, metavar="A,B,C", help="default: up to 8, or all of a small file")
    _add_solver_flags(choosing, "category")
    choosing.add_argument(
        "--pin", action="append", metavar="ID", help="always label this place, by id or name (repeatable)"
    )
    choosing.add_argument("--exclude", action="append", metavar="ID", help="never label this place (repeatable)")
    choosing.add_argument("--rename", type=_pairs, metavar="OLD=NEW,…", help="rename categories; one name merges")

    add = parser.add_argument_group("style").add_argument
    add("--title", metavar="TEXT", help="a title above the map")
    add("--font-size", type=_length, metavar="SIZE", help="in pixels, or as 9pt (default: 12)")
    add("--spacing", type=float, metavar="PX", help="the least room between two labels (default: 4)")
    add("--colors", type=_pairs, metavar="A=#0072b2,…", help="a color for each category")
    switch = argparse.BooleanOptionalAction
    add("--subtitle", metavar="TEXT", help="a line under the title")
    add("--source-line", metavar="TEXT", help="your own credit, in the footer")
    add("--margin", type=_length, metavar="LENGTH", help="kept clear along the edge (default: 7mm on paper, else 8)")
    add("--font", metavar="FILE", help="a .ttf, .otf or .ttc file to set the text in")
    add("--text-color", choices=("category", "black"), help="default: category")
    add("--dots", action=switch, help="draw the unlabeled places")
    add("--grey-dots", action=switch, help="draw the places of the categories left out")
    add("--legend", action=switch, help="draw the legend")
    add("--scale-bar", action=switch, help="draw the scale bar")
    add("--units", choices=("metric", "miles"), help="of the scale bar (default: metric)")
    add("--north-arrow", action=switch, help="draw a north arrow")
    add("--symbols", type=_symbols, metavar="icons|A=NAME,…", help="fitting pictograms, or one for each category")
    add("--detail", metavar="COL", help="a second, quieter line under each name")
    add("--number", metavar="COL", help="your own numbers, in the key and on the badges")
    add("--key-order", choices=("position", "file"), help="how the key is numbered (default: position)")
    add("--overlay", action="append", metavar="FILE", help="routes and areas, drawn over the ground (repeatable)")
    add("--overlay-color", action="append", metavar="COLOR", help="one for all overlays, or one for each")
    add("--outlines", action=switch, help="write the text of an SVG or PDF as outlines")

    add = parser.add_argument_group("ground").add_argument
    add(
        "--basemap",
        metavar="NAME",
        help="auto, countries, none, streets (online), a file, an xyzservices name, or a {z}/{x}/{y} address",
    )
    add("--streets-url", metavar="URL", help="another address for the vector tiles of --basemap streets")
    add("--tile-attribution", metavar="TEXT", help="the credit for your own tiles")
    add("--tile-key", metavar="KEY", help="your key, for a provider that needs one")
    add("--ground-names", action=switch, help="name towns, waters and main streets")


def _names(text: str) -> list[str]:
    """A list with commas, in which a name that holds a comma is quoted as in CSV."""
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return [name.strip() for name in row if name.strip()]


def _pairs(text: str) -> dict[str, str]:
    pairs = [item.rpartition("=") for item in _names(text)]
    if not pairs or not all(name and value for name, _, value in pairs):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of NAME=VALUE pairs with commas between them")
    return {name.strip(): value.strip() for name, _, value in pairs}


def _symbols(text: str) -> str | dict[str, str]:
    """A set's name, pairs, or both: "icons,bar=star"."""
    first, _, rest = text.partition(",")
    if first in ("icons", "shapes"):
        return {"*": first} | _pairs(rest) if rest else first
    return _pairs(text) if "=" in text else text


def _counts(text: str) -> dict[str, int]:
    try:
        return {name: int(count) for name, count in _pairs(text).items()}
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} needs whole numbers, as in cafe=3,bar=2") from None


def _count(text: str) -> int | str:
    try:
        return text if text == "all" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor 'all'") from None


def _accepted_by(parse: Callable[[str], object]) -> Callable[[str], str]:
    def checked(text: str) -> str:
        try:
            parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        return text

    return checked


_size, _length = _accepted_by(parse_size), _accepted_by(parse_length)


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: choose a number from 1 to 65535")
    return int(text)
