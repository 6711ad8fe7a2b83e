"""The one list of options.

The command line's flags, the keyword arguments of `label`, their checks and docs/options.md all follow from it. Each
has a field of the same name in `Settings`, or for reading in `ReadOptions`. docs/contributing.md says how to add one.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from labeling.model import option_forms as form
from labeling.model.methods import METHODS

GROUND_PARTS = (
    "land",
    "water",
    "park",
    "building",
    "street",
    "road",
    "rail",
    "border",
    "focus",
    "surroundings",
    "names",
)


@dataclass(frozen=True)
class Option:
    """One thing that a user can choose."""

    name: str
    form: form.Form
    metavar: str
    """What stands for the value in the flag's help. With `choices`, or for a switch, it is empty."""
    help: str
    _: KW_ONLY
    choices: tuple[str, ...] = ()
    """The allowed values. The first is the default."""
    limits: tuple[float, float] | None = None
    noun: str = ""
    """What an error calls the option, if not by its name."""
    affects: Literal["choice", "positions", "drawing"] = "choice"
    """The first step that a change touches. A saved map keeps whatever the earlier steps gave."""
    has_flag: bool = True

    @property
    def flag(self) -> str:
        return "-f" if self.name == "f" else "--" + self.name.replace("_", "-")


# fmt: off
READING = (
    Option("name", form.COLUMN, "COL", "The column of names. 'a+b' joins two, and 'a|b' falls back on b."),
    Option("category", form.COLUMN, "COL", "The column of categories, or '' for none."),
    Option("weight", form.COLUMN, "COL", "The column of importance, or '' for none."),
    Option("x", form.COLUMN, "COL", "The column of longitude or easting."),
    Option("y", form.COLUMN, "COL", "The column of latitude or northing."),
    Option("crs", form.PROJECTION, "CRS",
           "The coordinate system, such as EPSG:27700, or plain for x and y that are not on the Earth."),
    Option("layer", form.TEXT, "NAME", "The layer or sheet."),
    Option("encoding", form.TEXT, "NAME", "The text encoding, such as cp1252."),
    Option("level", form.TEXT, "N",
           "Which part to take of categories that are paths or lists: 1, 2, …, last, commonest, noun or whole."),
    Option("repeats", form.TEXT, "", "What to do with records that repeat a place, such as a station's platforms.",
           choices=("merge", "keep")),
    Option("locate", form.COLUMN, "COL",
           "Find the positions from this column of towns or addresses. 'a+b' joins two, and '' looks nothing up."),
    Option("gazetteer", form.PATH, "SOURCE",
           "Where addresses are looked up: an OpenStreetMap extract, or nominatim, which sends them to that server."),
    Option("nominatim_url", form.TEXT, "URL", "Another Nominatim server."),
    Option("overpass_url", form.TEXT, "URL", "Another Overpass server, for osm:TOWN."),
)

PAGE = (
    Option("placement", form.TEXT, "",
           "Where names stand: outside the frame (margin), beside their places (map), or in a numbered key. "
           "auto composes the page and takes the best of these.", choices=("margin", "map", "key", "auto")),
    Option("compose", form.SWITCH, "",
           "Choose the page's shape, the view, the projection and the insets. What you state is kept."),
    Option("size", form.SIZE, "SIZE",
           "The page: 1000x700 pixels by default, 200x150mm, 8x6in, A0 to A6 or Letter. "
           "A paper can end in -landscape or -portrait."),
    Option("bbox", form.BOX, "W S E N",
           "The area to show, in degrees; by default all but far-off places. W greater than E crosses longitude 180."),
    Option("inset", form.INSETS, "W S E N", "An inset of that area."),
    Option("overview", form.SWITCH, "", "Add a small map of where the page lies; automatic for open country."),
    Option("scale", form.SCALE, "1:N", "A fixed scale, such as 1:10,000.",
           limits=(1, 1e9), noun="scale's denominator"),
    Option("projection", form.PROJECTION, "NAME",
           "mercator (the default), equal-earth, local, or a CRS such as EPSG:27700."),
    Option("leaders", form.TEXT, "", "The kind of leaders, for labels in the margin.",
           choices=("fan", "elbow", "straight"), noun="kind of leaders"),
    Option("frame", form.TEXT, "", "The map's outline.", choices=("rectangle", "circle")),
    Option("sides", form.NAMES, "left,right,top,bottom", "The sides that take labels, or the key."),
    Option("extent", form.BOX, "L B R T", "With plain positions: the picture's edges, if they are not its pixels."),
    Option("y_axis", form.TEXT, "", "With plain positions: where y runs. auto is down on a picture, and else up.",
           choices=("auto", "up", "down"), noun="direction of y", affects="drawing"),
)

SOLVING = (
    Option("method", form.TEXT, "", "How the places are chosen.", choices=tuple(METHODS)),
    Option("f", form.WHOLE_NUMBER, "N",
           "The count per category: at most N for fair, and exactly N for balanced, dp, vertex-cover and dominating."),
    Option("mix", form.COUNTS, "A=3,B=2",
           "A count for each category. The others are shown only with f, which covers them. "
           "For max-weight and priority, the counts stand for their sum."),
    Option("labels", form.COUNT, "N",
           "The most labels in all, or all for as many as fit. The default is a number that suits the page."),
    Option("time_limit", form.NUMBER, "SECONDS", "When to stop with the best result so far; 10 by default.",
           limits=(0.001, 86_400), noun="time limit, in seconds,", affects="drawing"),
)

CHOOSING = (
    Option("categories", form.NAMES, "A,B,C",
           "The categories to show, matched without case or accents, and quoted as in CSV. The default is all of a "
           "file with up to 60 places, and else the 8 commonest or, from OpenStreetMap, best known."),
    *SOLVING,
    Option("pin", form.PLACES, "ID", "Always label this place. Its name serves as the id if no other place has it."),
    Option("emphasize", form.PLACES, "ID",
           "Pin this place, and set it larger and bold. A category's name sets all its labels so, and pins none."),
    Option("emphasize_categories", form.NAMES, "", "The categories whose labels are larger and bold.", has_flag=False),
    Option("note", form.NOTES, "LON LAT TEXT", "Free text at a position. Labels keep clear of it."),
    Option("callout", form.NOTES, "LON LAT TEXT", "A note that stands beside its position, and points at it."),
    Option("exclude", form.PLACES, "ID", "Never label this place."),
    Option("rename", form.PAIRS, "OLD=NEW,…", "Rename categories. Those that get one name are merged."),
    Option("texts", form.PAIRS, "", "What the labels of these places say, in place of their names.", has_flag=False),
    Option("positions", form.POSITIONS, "",
           "Where the middle of a label, or of its badge, stands in page pixels. That pins it.", has_flag=False),
    Option("edits", form.EDITS, "", "Corrections to places. A new id adds a place.", has_flag=False),
)

STYLE = (
    Option("style", form.PATH, "FILE",
           "A house style: a .toml file, or standard, newspaper or dark. Other options take precedence over it."),
    Option("title", form.TEXT, "TEXT", "A title above the map.", affects="drawing"),
    Option("subtitle", form.TEXT, "TEXT", "A line under the title.", affects="drawing"),
    Option("source_line", form.TEXT, "TEXT", "Your own credit, in the footer.", affects="drawing"),
    Option("language", form.TEXT, "CODE",
           "The language of the ground's names and of the page's own words, such as de or pt.", affects="drawing"),
    Option("words", form.PAIRS, "KEY=TEXT,…", "Replace the page's own words, such as other=Misc.", affects="drawing"),
    Option("font", form.PATH, "FILE", "A .ttf, .otf or .ttc file to set the text in.", affects="positions"),
    Option("bold_font", form.PATH, "FILE", "The font's bold, for titles, numbers and emphasis.", affects="positions"),
    Option("italic_font", form.PATH, "FILE", "The font's italic, for waters and notes.", affects="positions"),
    Option("font_size", form.LENGTH, "SIZE", "The labels' size, in pixels or as 9pt; 12 by default.", limits=(4, 72)),
    Option("spacing", form.LENGTH, "PX", "The least room between two labels; 4 by default.", limits=(0, 100)),
    Option("margin", form.LENGTH, "LENGTH",
           "What is kept clear along the page's edge; by default 7mm on a named paper, and else 8 pixels.",
           limits=(0, 1000), noun="page margin, in pixels,"),
    Option("bleed", form.LENGTH, "LENGTH", "Paper beyond the trim of a PDF, SVG or PNG, such as 3mm.",
           limits=(0, 100), noun="bleed, in pixels,", affects="drawing"),
    Option("logo", form.PATH, "FILE", "A PNG, JPEG or SVG picture, beside the title or else in the footer.",
           affects="drawing"),
    Option("paper_color", form.COLOR, "COLOR", "The page's color. On a dark one, text is light.", affects="drawing"),
    Option("palette", form.PALETTE, "COLOR,…", "The colors that the categories take in turn.", affects="drawing"),
    Option("accent", form.COLOR, "COLOR", "The color of what is emphasized.", affects="drawing"),
    Option("colors", form.CATEGORY_COLORS, "A=#0072b2,B=teal", "A color for each category.", affects="drawing"),
    Option("palette_order", form.NAMES, "", "The categories that get the palette's colors, in order.",
           affects="drawing", has_flag=False),
    Option("text_color", form.TEXT, "", "The labels' color.", choices=("category", "black"), affects="drawing"),
    Option("symbols", form.SYMBOLS, "icons|A=NAME,…",
           "shapes (the default), icons for fitting pictograms, or a symbol for each category, also after 'icons,'. "
           "A symbol can be an .svg file.",
           affects="drawing"),
    Option("tidy_names", form.SWITCH, "",
           "Copy-edit the names and the legend: capitals, length and language; on with the placement auto.",
           affects="positions"),
    Option("detail", form.COLUMN, "COL", "The column for a second, quieter line under each name.", affects="positions"),
    Option("number", form.COLUMN, "COL", "The column of your own numbers, for the key.", affects="positions"),
    Option("key_order", form.TEXT, "", "How the key is numbered.",
           choices=("auto", "position", "area", "file", "rows", "names"), noun="order of the key", affects="positions"),
    Option("overlay", form.OVERLAYS, "FILE", "Routes and areas, drawn over the ground.", affects="drawing"),
    Option("overlay_color", form.COLORS, "COLOR",
           "One color for all overlays, or one for each. Alone, it colors the places' own tracks.", affects="drawing"),
    Option("overlay_names", form.SWITCH, "", "Name the overlays' areas and routes, as their files do."),
    Option("journey", form.SWITCH, "",
           "Number the places in the file's order, and join them by a dashed line; with the placement auto, on if the "
           "file lists the stops of a route.", affects="positions"),
    Option("dots", form.SWITCH, "", "Draw the unlabeled places; on by default.", affects="drawing"),
    Option("grey_dots", form.SWITCH, "", "Draw the places of left-out categories; on by default.", affects="drawing"),
    Option("legend", form.SWITCH, "", "Draw the legend; on by default.", affects="drawing"),
    Option("scale_bar", form.SWITCH, "", "Draw the scale bar; on by default.", affects="drawing"),
    Option("units", form.TEXT, "", "The scale bar's units.", choices=("metric", "miles"), affects="drawing"),
    Option("north_arrow", form.SWITCH, "", "Draw a north arrow.", affects="drawing"),
    Option("grid", form.SWITCH, "", "Draw lettered squares, such as C4.", affects="drawing"),
    Option("index", form.SWITCH, "",
           "List the labeled places from A to Z, with their squares. It draws the grid too. In a PDF, a long index "
           "gets its own page.", affects="drawing"),
    Option("outlines", form.SWITCH, "", "Write the text of an SVG or PDF as paths, which need no font.",
           affects="drawing"),
)

GROUND = (
    Option("basemap", form.BASEMAP, "NAME",
           "auto, countries, none, streets (online), a file, an xyzservices name, or an address with {z}, {x} and {y}. "
           "With plain positions, a picture.", affects="drawing"),
    Option("streets_url", form.TEXT, "URL", "Another address for the tiles of streets.", affects="drawing"),
    Option("tile_attribution", form.TEXT, "TEXT", "The credit for your own tiles.", affects="drawing"),
    Option("tile_key", form.TEXT, "KEY", "Your key, for a provider of tiles that needs one.", affects="drawing"),
    Option("ground", form.CATEGORY_COLORS, "land=COLOR,…",
           f"Colors for the ground's {', '.join(GROUND_PARTS)}.", affects="drawing"),
    Option("ground_names", form.SWITCH, "", "Name towns, waters and main streets; on by default.", affects="drawing"),
    Option("focus", form.TEXT, "NAME",
           "A country or province to pick out, or none. By default, the placement auto picks out the one that the "
           "places fill.", affects="drawing"),
    Option("relief", form.SWITCH, "",
           "Shade the terrain and tint built-up areas, on regional and wider maps; on with the placement auto.",
           affects="drawing"),
)
# fmt: on

MAP_GROUPS = {"page": PAGE, "choosing": CHOOSING, "style": STYLE, "ground": GROUND}
GROUPS = {"reading": READING, **MAP_GROUPS}

OPTIONS = {option.name: option for group in MAP_GROUPS.values() for option in group}
"""The options of a map by their names, without those of reading."""


def describe_choices(option: Option) -> str:
    """Return the option's help, followed by its choices if it has any."""
    if not option.choices:
        return option.help
    first, *others = option.choices
    return f"{option.help} One of {first} (the default), {', '.join(others)}."
