"""The commands and their flags. A flag that is not given stays None, so that a project's value survives."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from labeling.errors import InputError
from labeling.model import option_forms
from labeling.model.option_list import MAP_GROUPS, READING, SOLVING, Option, describe_choices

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
    app.add_argument("--port", type=_parse_port, metavar="N", help="default: the first free one from 8501")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    app.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="the host name of a proxy (repeatable)"
    )
    _add_map_flags(app)

    label = command("label", help="label a map and write it to files")
    _add_source_and_outputs(
        label, "a .svg, .pdf, .png, .html, .geojson, .gpkg, .csv, .json, .blproj, .zip or .toml file"
    )
    label.add_argument("--dpi", type=float, default=192, metavar="N", help="a PNG's resolution (default: 192)")
    _add_map_flags(label)

    series = command("series", help="label a series of sheets, with an overview and an index")
    _add_source_and_outputs(series, "a .pdf file, or a .json file with the layouts and the index")
    series.add_argument(
        "--sheets", metavar="FILE", help="a polygon for each sheet (default: cover the places with sheets at --scale)"
    )
    _add_map_flags(series)
    series.epilog = "For a series, the defaults are --size A5 --placement map --grid --index."

    zooms = command("zooms", help="choose labels for each zoom of a web map")
    _add_source_and_outputs(zooms, "a .geojson file of points, a .json MapLibre style, or an .html page")
    zooms.add_argument(
        "--zoom",
        type=int,
        nargs=2,
        metavar=("FIRST", "LAST"),
        help="MapLibre's zooms, from 0 to 22 (default: from all places on a phone, until they lie apart)",
    )
    zooms.add_argument("--bbox", type=float, nargs=4, metavar=tuple("WSEN"), help="only the places in this area")
    _add_map_flags(zooms, without="page")
    zooms.epilog = "Counts hold for the whole map. By default there are as many labels as fit."

    compare = command("compare", help="run every method on one view")
    compare.add_argument("source", metavar="SOURCE", help=_SOURCE)
    _add_map_flags(compare)

    inspect = command("inspect", help="show how a file is read")
    inspect.add_argument("source", metavar="SOURCE", help=_SOURCE)
    _add_reading_flags(inspect)

    solve = command("solve", help="solve an instance of colored intervals")
    solve.add_argument("intervals", metavar="INTERVALS.csv", help="columns: start,end,color[,weight]")
    _add_flags(solve.add_argument_group("choosing (a category is a color here)"), SOLVING)

    fonts = command("fonts", help="write the built-in font's files, to install them")
    fonts.add_argument("folder", metavar="FOLDER", help="where to write them; it is made if it does not exist")

    for printing in (compare, inspect, solve):
        printing.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading (worked out from the file unless given)")
    _add_flags(group, READING)
    group.add_argument("--data", metavar="FILE", help="With a project as SOURCE: where its data is now.")


def _add_source_and_outputs(command: argparse.ArgumentParser, files: str) -> None:
    """Add the source, and the flag for the files to write. `files` says in the help which kinds those can be."""
    command.add_argument("source", metavar="SOURCE", help=_SOURCE)
    command.add_argument("-o", "--output", action="append", required=True, metavar="OUT", help=f"{files} (repeatable)")


def _add_map_flags(parser: argparse.ArgumentParser, *, without: str = "") -> None:
    _add_reading_flags(parser)
    for title, options in MAP_GROUPS.items():
        if title != without:
            _add_flags(parser.add_argument_group(title), options)


def _add_flags(group: argparse._ArgumentGroup, options: Iterable[Option]) -> None:
    for option in options:
        if option.has_flag:
            text = describe_choices(option) + " Repeatable." * option.form.is_repeatable
            group.add_argument(option.flag, help=text.replace("%", "%%"), default=None, **_describe_value(option))


def _describe_value(option: Option) -> dict[str, Any]:
    """Return the arguments that tell argparse what follows the option's flag."""
    form = option.form
    if form is option_forms.SWITCH:
        return {"action": "store_true" if option.name == "compose" else argparse.BooleanOptionalAction}
    value: dict[str, Any] = {"action": "append" if form.is_repeatable else "store", "metavar": option.metavar or "NAME"}
    if option.choices and option.name != "method":  # `solve` has its own refusal for a method.
        return value | {"choices": option.choices}
    if form is option_forms.NOTES:
        return value | {"nargs": 3, "metavar": tuple(option.metavar.split())}
    if form.is_box:
        return value | {"type": float, "nargs": 4, "metavar": tuple(option.metavar.split())}
    # "A4" leaves the orientation open, which its size in pixels would not tell.
    return value | ({"type": partial(_parse, form.parse, keeps_text=form is option_forms.SIZE)} if form.parse else {})


def _parse(parse: Callable[[str], object], text: str, *, keeps_text: bool) -> object:
    try:
        value = parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text if keeps_text else value


def _parse_port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: choose a number from 1 to 65535")
    return int(text)
