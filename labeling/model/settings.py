"""Everything that a user can choose about a map. The app, the command line and projects all use this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, Literal

from labeling.errors import InputError, Remedy
from labeling.model.checks import (
    check_area,
    check_box,
    check_choice,
    check_color,
    check_degrees,
    check_number,
    check_option,
    check_text,
)
from labeling.model.edits import Edit
from labeling.model.extras import OVERVIEW_AREA, Inset, Note, Overlay
from labeling.model.label import Box
from labeling.model.languages import LANGUAGES, parse_language
from labeling.model.logo import measure_logo
from labeling.model.methods import METHODS, Method
from labeling.model.option_list import GROUND_PARTS, OPTIONS
from labeling.model.page_words import Words, check_words
from labeling.model.places import BBox, Places
from labeling.model.projections import check_projection
from labeling.model.scenarios import Scenario
from labeling.model.series_request import SeriesRequest
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, View

Count = int | Literal["all"] | None
"""A number of labels, as many as fit, or None for what suits the map."""

SIDES = ("left", "right", "top", "bottom")
SYMBOL_SETS = ("shapes", "icons")
FONTS = ("font", "bold_font", "italic_font")
"""The settings that name a font's file."""
MAX_NOTES, MAX_NOTE = 50, 400
"""The most notes on a map, and the most characters in one."""
COMPOSED_RULES: dict[str, Any] = {"marker_gap": 1, "confines_leaders": True}
"""The stricter rules that composing sets, since its insets make the room for them."""
EDITION = 7
MAX_STOPS = 500
MAX_PAGE = 10_000
MAX_COUNT = 100_000
LAST_ZOOM = 22
"""The closest zoom that MapLibre shows, unless it is told otherwise."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Checked on creation. option_list.py describes the fields that users can give."""

    view: View | None = None
    """Where the user has panned to. It takes precedence over `bbox`."""
    bbox: BBox | None = None
    frame: str = "rectangle"
    sides: tuple[str, ...] = SIDES
    size: tuple[float, float] = (1000, 700)
    frame_box: Box | None = None
    """For a page that another program draws: exactly where the frame is. There is then no title, legend or footer."""
    projection: str = "mercator"
    placement: str = "margin"
    leaders: str = "fan"
    compose: bool = False
    """Whether the page's shape, the view, the projection and the insets were chosen for the places."""
    auto: bool = False
    """Whether the page follows the rules of `--placement auto`. They stay when another placement is then chosen."""
    is_calm: bool = False
    """Whether an automatic page does not try to name every place on the map, since the names would bury it."""
    marker_gap: float = 0
    """The ems that two labeled markers keep between their middles, if that is more than their size."""
    confines_leaders: bool = False
    """Whether the leaders of an inset at the frame's side keep off the main map, unless a count is stated."""
    inset: tuple[Inset, ...] = ()
    overview: bool = False
    """With it, and only with it, the last of the insets is the overview."""
    scale: float | None = None
    """10,000 fixes the map at 1:10,000."""

    categories: tuple[str, ...] | None = None
    rename: Mapping[str, str] = field(default_factory=dict)
    method: str = "fair"
    f: int | None = None
    mix: Mapping[str, int] = field(default_factory=dict)
    labels: Count = None
    pin: tuple[str, ...] = ()
    emphasize: tuple[str, ...] = ()
    """The places whose labels are larger and bold. The option of this name also pins them."""
    emphasize_categories: tuple[str, ...] = ()
    note: tuple[Note, ...] = ()
    exclude: tuple[str, ...] = ()
    texts: Mapping[str, str] = field(default_factory=dict)
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """For labels that the user has placed, the middle of the box (in a key, of the badge) in page pixels."""
    edits: Mapping[str, Edit] = field(default_factory=dict)
    time_limit: float = 10.0
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    """The mixes that the user has kept, by name. They play no part in this map."""
    series: SeriesRequest = field(default_factory=SeriesRequest)
    web_zoom: tuple[int, int] | None = None
    """The first and the last zoom of the web map, if the app makes one. They play no part in this map."""

    font_size: float = 12
    spacing: float = 4
    colors: Mapping[str, str] = field(default_factory=dict)
    palette_order: tuple[str, ...] = ()
    """The categories that own the palette's looks, in order. Stored so that more data does not recolor a map."""
    name_widths: tuple[float, ...] = ()
    """Four measures of the names, which set the margins. Stored so that more data does not move the frame."""
    title: str = ""
    basemap: str = "auto"
    tile_attribution: str = ""
    tile_key: str = ""
    streets_url: str = ""
    ground_names: bool = True
    focus: str = "auto"
    """The name of a country or province, or "none". "auto" lets an automatic page pick out the one that it is of."""
    relief: bool | None = None
    """None draws it on an automatic page."""
    language: str = ""
    """A key of `LANGUAGES`. Without one, the page's words are English, and the ground's follow the places' script."""
    words: Mapping[str, str] = field(default_factory=dict)
    """What the page says in place of its own words, by their keys in page_words.toml."""

    subtitle: str = ""
    source_line: str = ""
    margin: float | None = None
    """None suits the page: 7 mm on a named paper, else 8 pixels."""
    font: str = ""
    """The path of a font file, or "" for the built-in typeface."""
    bold_font: str = ""
    italic_font: str = ""
    """Without these two, a user's `font` stands in for its bold and its italic."""
    bleed: float = 0
    logo: str = ""
    """A PNG as a data URL, so that it goes wherever the settings go."""
    paper_color: str = "#ffffff"
    accent: str = ""
    palette: tuple[str, ...] = ()
    """The colors that categories take in turn, if not the usual ones."""
    ground: Mapping[str, str] = field(default_factory=dict)
    """Colors for some of the `GROUND_PARTS`."""
    text_color: str = "category"
    tidy_names: bool | None = None
    """None tidies them on an automatic page."""
    dots: bool = True
    grey_dots: bool = True
    """Whether the left-out categories of a user's own file keep their dots."""
    legend: bool = True
    scale_bar: bool = True
    outlines: bool = False
    symbols: str | Mapping[str, str] = "shapes"
    """"shapes", "icons", or a pictogram or shape for each category. There, the key "*" says what the others get."""
    detail: str = ""
    """The column that gives a second, quieter line."""
    number: str = ""
    """The column that gives the key's numbers."""
    key_order: str = "auto"
    """"position" numbers each category along a path, and "area" all together. The others follow the data."""
    edition: int = EDITION
    """The project format that the work began in, or 3 for the first three. The page follows the rules of that time."""
    overlay: tuple[Overlay, ...] = ()
    overlay_names: bool = False
    journey: bool | None = None
    """Whether the places are numbered and joined as stops. None lets an automatic page tell from the file."""
    north_arrow: bool = False
    grid: bool = False
    index: bool = False
    units: str = "metric"
    """Of the scale bar: "metric" or "miles"."""
    extent: tuple[float, float, float, float] | None = None
    """With plain positions: the left, bottom, right and top of the picture, if not its pixels."""
    y_axis: str = "auto"
    """With plain positions: "up" or "down". "auto" is down on a picture, and else up."""

    @property
    def count(self) -> int | None:
        """The number of labels asked for, if it is a number."""
        return None if isinstance(self.labels, str) else self.labels

    @property
    def has_stated_count(self) -> bool:
        """Whether the user has said how many labels there should be, in all or for some category."""
        return self.labels is not None or self.f is not None or bool(self.mix)

    @property
    def page_words(self) -> Words:
        return Words(self.language, self.words)

    @property
    def language_tag(self) -> str:
        """The language as browsers and drawing programs name it."""
        return {"zht": "zh-Hant"}.get(self.language, self.language)

    @property
    def has_relief(self) -> bool:
        return self.auto and self.basemap == "auto" if self.relief is None else self.relief

    @property
    def has_grid(self) -> bool:
        """Whether the map has lettered squares. An index needs them."""
        return self.grid or self.index

    @property
    def reads_leftward(self) -> bool:
        """Whether the page's language is written from the right, so that its key runs that way too."""
        return self.language in LANGUAGES and LANGUAGES[self.language].script in ("ARABIC", "HEBREW")

    @property
    def has_tidy_names(self) -> bool:
        return self.auto if self.tidy_names is None else self.tidy_names

    @property
    def is_copy_edited(self) -> bool:
        """Whether tidying also shortens the names, and puts the legend into the page's language."""
        return self.has_tidy_names and self.edition >= 6

    @property
    def is_proofread(self) -> bool:
        """Whether tidying also evens out capitals and the names of stages, and lines break by the sense."""
        return self.has_tidy_names and self.edition >= 7

    @property
    def whole_entries(self) -> bool:
        """Whether badges widen for their numbers, and legends for their names."""
        return self.edition >= 4

    @property
    def follows_conventions(self) -> bool:
        """Whether categories get expected shapes and translations, and notes in capitals name areas."""
        return self.edition >= 5

    @property
    def has_calm_signs(self) -> bool:
        """Whether the page keeps to few signs: one numbering under headings, one badge a spot, and quiet symbols."""
        return self.auto and self.edition >= 6

    @property
    def says_whereabouts(self) -> bool:
        """Whether pointers name where they point, and labels keep off the whole outline of an inset's area."""
        return self.edition >= 6

    @property
    def has_flush_pointers(self) -> bool:
        """Whether a pointer's arrow touches the frame, also where it meets that at a slant."""
        return self.edition >= 7

    @property
    def shows_distribution(self) -> bool:
        """Whether the page is a distribution map: every place is a solid dot, and only some have a name."""
        return self.auto and self.is_calm and self.placement == "map" and self.edition >= 6

    @property
    def names_by_merit(self) -> bool:
        """Whether a distribution map is free to name only the places that deserve it, and to keep them well apart."""
        return self.shows_distribution and not self.has_stated_count and self.method == "fair"

    @property
    def bold(self) -> str:
        """The font of bold text. A user's typeface without a bold stands in for it."""
        return self.bold_font or self.font or "<bold>"

    @property
    def italic(self) -> str:
        """The font of italic text. A user's typeface without an italic stands in for it."""
        return self.italic_font or self.font or "<italic>"

    @property
    def method_traits(self) -> Method:
        return METHODS[self.method]

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if hasattr(self, name) and not (getattr(self, name) is None and getattr(Settings, name, 0) is None):
                check_option(option, getattr(self, name))
        self._check_texts()
        self._list_overview()
        object.__setattr__(self, "language", parse_language(self.language))
        check_words(self.words)
        self._check_view()
        self._check_areas()
        self._check_choosing()
        if isinstance(self.symbols, str) and self.symbols not in SYMBOL_SETS:
            cause = f"Unknown set of symbols {self.symbols!r}. Choose from {', '.join(SYMBOL_SETS)}."
            raise InputError(cause, Remedy("Or give one category its symbol", "symbols", f"CATEGORY={self.symbols}"))
        for key, edit in self.edits.items():
            edit.check(key)
        self._check_positions()
        check_number("The gap between markers, in ems,", self.marker_gap, 0, 10)
        check_number("The edition", self.edition, 3, EDITION)
        if len(self.name_widths) not in (0, 4):
            raise InputError("name_widths holds four numbers, or none. Empty it to have the names measured again.")
        for width in self.name_widths:
            check_number("A name's width, in ems,", width, 0, 10_000)
        self._check_style()
        self._check_notes()
        self._check_web_zoom()

    def check_for(self, places: Places) -> None:
        """Make the checks that depend on the places: on their columns, and on whether they lie on the Earth."""
        for name, (west, south, east, north) in self._list_areas():
            if not places.is_plain:
                check_degrees(name, west, south)
                check_degrees(name, east, north)
            elif west > east:
                raise InputError(f"{name} is empty. Give it as the least x and y, and then the greatest.")
        if self.journey and len(places) > MAX_STOPS:
            raise InputError(f"A journey has at most {MAX_STOPS} stops. Turn it off, and add the route as an overlay.")
        if places.is_plain and self.overview:
            raise InputError("Plain positions are not on the Earth, so they have no overview. Leave it out.")
        for note in () if places.is_plain else self.note:
            check_degrees("A note", note.lon, note.lat)
        if places.is_plain and self.scale is not None:
            raise InputError("Plain positions have no scale.", Remedy("Choose the area", "bbox"))
        if not places.is_plain and (self.extent is not None or self.y_axis != "auto"):
            remedy = Remedy("If the places are not on the Earth, say so", "crs", "plain")
            raise InputError("An extent and a direction of y are for plain positions.", remedy)
        for column in filter(None, (self.detail, self.number)):
            if places.cells is None:
                raise InputError(f"These places have no further columns, so there is no {column!r}. Leave it out.")
            places.cells(column)

    def _list_overview(self) -> None:
        """Keep the insets in step with `overview`, so that whatever makes room for an inset does so for that."""
        maps = [inset for inset in self.inset if not inset.is_overview]
        overview = next((inset for inset in self.inset if inset.is_overview), Inset(OVERVIEW_AREA))
        object.__setattr__(self, "inset", (*maps, overview) if self.overview else tuple(maps))

    def _check_notes(self) -> None:
        if len(self.note) > MAX_NOTES:
            raise InputError(f"A map holds at most {MAX_NOTES} notes. Make places of the others.")
        for note in self.note:
            check_text(note.text)
            if not 0 < len(note.text.strip()) <= MAX_NOTE:
                raise InputError(f"A note holds from 1 to {MAX_NOTE} characters, and one has {len(note.text.strip())}.")
            if note.offset is not None and len(note.offset) != 2:
                raise InputError(f"A note's offset is x and y in ems, not {note.offset!r}.")
            for value in (note.lon, note.lat, *(note.offset or ())):
                check_number("A note's position", value)

    def _check_web_zoom(self) -> None:
        match self.web_zoom:
            case None:
                pass
            case (int(first), int(last)) if 0 <= first <= last <= LAST_ZOOM:
                pass
            case _:
                raise InputError(f"The web map's zooms are a first and a last from 0 to {LAST_ZOOM}.")

    def _check_style(self) -> None:
        optional = filter(None, [self.accent, *(overlay.color for overlay in self.overlay)])
        for color in (*self.colors.values(), *self.palette, *self.ground.values(), self.paper_color, *optional):
            check_color(color)
        for part in self.ground:
            check_choice("part of the ground", part, GROUND_PARTS)
        if self.logo:
            measure_logo(self.logo)

    def _check_positions(self) -> None:
        for key, position in self.positions.items():
            if not isinstance(position, tuple) or len(position) != 2:
                raise InputError(f"The position of {key!r} must be x and y in page pixels, not {position!r}.")
            for value in position:
                check_number(f"The position of {key!r}, in page pixels,", value, -1e9, 1e9)

    def _check_texts(self) -> None:
        texts = [*self.pin, *self.exclude, *(self.categories or ()), *self.palette_order, self.basemap, self.projection]
        texts += [*self.mix, *self.colors, *self.rename, *self.texts, *self.positions, *self.edits, *self.scenarios]
        texts += [*self.emphasize, *self.emphasize_categories]
        texts += [each.file for each in self.overlay]
        texts += [] if isinstance(self.symbols, str) else [*self.symbols, *self.symbols.values()]
        replacements = [*self.rename.values(), *self.texts.values()]
        for text in texts + replacements:
            check_text(text)
        if not all(text.strip() for text in replacements):
            raise InputError("A new name or label text is empty. Write one, or leave the old one.")

    def _check_view(self) -> None:
        if not self.sides:
            raise InputError(f"Labels need at least one side. Choose from {', '.join(SIDES)}.")
        for side in self.sides:
            check_choice("side", side, SIDES)
        if self.placement == "margin" and self.leaders == "elbow":
            if self.frame != "rectangle":
                raise InputError("Elbow leaders need the rectangle. Choose that frame, or fan leaders.")
            if not {"left", "right"} & set(self.sides):
                raise InputError(
                    "Elbow leaders run to the left and right. Add one of those sides, or choose fan leaders."
                )
        if len(self.size) != 2:
            raise InputError("A page size is a width and a height, such as (1000, 700).")
        for length in self.size:
            check_number("The page's width and height, in pixels,", length, 100, MAX_PAGE)
        check_projection(self.projection)
        if self.view is not None:
            check_projection(self.view.projection)
            check_number("The view's longitude", self.view.lon)
            check_number("The view's latitude", self.view.lat)
            if not self.view.projection.startswith("plain"):
                check_degrees("The view", self.view.lon, self.view.lat)
            check_number("The view's zoom", self.view.zoom, MIN_ZOOM, MAX_ZOOM)

    def _check_areas(self) -> None:
        for name, area in self._list_areas():
            check_area(name, area)
        for inset in self.inset:
            if inset.box is not None:
                check_box("An inset's box", inset.box, "left, top, right, bottom")
        if self.extent is not None:
            check_box("The extent", self.extent, "left, bottom, right, top")

    def _list_areas(self) -> list[tuple[str, BBox]]:
        insets = [("An inset", inset.bbox) for inset in self.inset]
        return insets if self.bbox is None else [("The bounding box", self.bbox), *insets]

    def _check_choosing(self) -> None:
        counts = {
            "The count per category (f)": self.f,
            "The number of labels": None if self.labels == "all" else self.labels,
        }
        counts |= {f"The count for {category!r}": count for category, count in self.mix.items()}
        for name, count in counts.items():
            whole = isinstance(count, Integral) and not isinstance(count, bool)
            if count is not None and not (whole and 0 <= count <= MAX_COUNT):
                raise InputError(f"{name} must be a whole number from 0 to {MAX_COUNT:,}, not {count!r}.")
        if both := sorted(set(self.pin) & set(self.exclude)):
            raise InputError(f"The place {both[0]!r} is both pinned and excluded. Choose one of the two.")
