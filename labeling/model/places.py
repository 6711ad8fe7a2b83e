"""Places: what reading produces and labeling consumes."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from labeling.errors import Message
from labeling.model.basemap import Basemap
from labeling.model.matches import Match, describe_doubts

BBox = tuple[float, float, float, float]
"""West, south, east and north, in degrees. West is greater than east across longitude 180."""

RULES = 7
"""The latest edition of the reading rules; see reading/editions.py."""

NO_CATEGORY = "Other"
NOMINATIM = "nominatim"
WGS84 = "EPSG:4326"
PLAIN = "plain"
"""The coordinate system of positions that are not on the Earth."""


class Caveat(Message):
    """A note that the places may be wrong or incomplete, which the user should see without looking for it."""


class Doubts(Caveat):
    """The warning that lists the doubtful and the missing matches."""


class Place(NamedTuple):
    """One place, taken out of `Places`."""

    id: str
    name: str
    category: str
    lon: float
    lat: float
    weight: float


class Skipped(NamedTuple):
    """A record that gave no place. `row` counts from 1, as the user's editor or spreadsheet shows it."""

    row: int
    reason: str


@dataclass(frozen=True)
class ReadOptions:
    """The user's corrections to how a file is read. None leaves the choice to the reader."""

    name: str | None = None
    category: str | None = None
    weight: str | None = None
    x: str | None = None
    y: str | None = None
    crs: str | None = None
    layer: str | None = None
    encoding: str | None = None
    level: str | None = None
    """Of categories that are paths or lists: a part's number from 1, "last", "commonest" or "whole"."""
    repeats: str | None = None
    """"merge" or "keep"."""
    locate: str | None = None
    """The column of towns or addresses that gives the positions, or "" for none."""
    gazetteer: str | None = None
    """Where addresses are looked up: an OpenStreetMap extract's path, or `NOMINATIM`."""
    found: str | None = None
    """What an earlier reading looked up, as JSON. In a reading's own options, it has replaced the gazetteer."""
    rules: int = RULES
    """The edition of the reading rules. A project keeps its own, so that its places stay what they were."""
    nominatim_url: str | None = None
    overpass_url: str | None = None
    """The servers that are asked. A project does not hold them: an address can contain a key."""

    def changed(self, answers: Mapping[str, Any]) -> "ReadOptions":
        return replace(self, **answers)


@dataclass(frozen=True)
class Reading:
    """How a source was read, so that the user can check it and a project can repeat it."""

    source: str = ""
    """An absolute path, "sample:NAME", "osm:QUERY", an upload's bare file name, or "" for a data frame."""
    options: ReadOptions = ReadOptions()
    columns: Mapping[str, str | None] = field(default_factory=dict)
    """The column used for each of "id", "name", "category", "weight", "x" and "y"."""
    crs: str = WGS84
    """The name of the source's coordinate system."""
    encoding: str | None = None
    layer: str | None = None
    level: str | None = None
    """The part of each category that was used, as `ReadOptions` names it."""
    deepest_level: int = 1
    """The most parts that a category has."""
    available_columns: tuple[str, ...] = ()
    available_layers: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[str, ...] = ()
    """Guesses that the user should know of, a sentence each."""
    crs_definition: str = WGS84
    """That system as pyproj takes it, even if it has no code; or "plain"."""
    located_by: str | None = None
    """The column of towns or addresses, if the positions were looked up."""
    matches: tuple[Match, ...] = ()
    """What was found for each of those records."""

    def settle(self, ids: Container[str]) -> "Reading":
        """Return the reading with a warning of the matches in doubt, but for those that the user has placed."""
        notes = tuple(note for note in self.notes if not isinstance(note, Doubts))
        doubts = describe_doubts(self.matches, ids)
        advice = "Add their province or country in the file, or settle them in the app."
        return replace(self, notes=(*notes, Doubts(f"{doubts} {advice}")) if doubts else notes)

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return tuple(note for note in self.notes if isinstance(note, Caveat))


class Defaults(NamedTuple):
    """How a source is first shown. These values suit a user's own file, and a sample brings others."""

    labels: int | None = None
    """The number of labels in the app, or None for what suits the map."""
    compose: bool = True
    """Whether the app chooses a page and a placement for the places. If not, they fill the window's margin."""
    screen: str = "Map"
    """The screen on which the app opens."""
    grey_dots: bool = True
    """Whether the categories that are left out may keep their dots."""
    takes_tracks: bool = True
    """Whether a dropped GPX file with waypoints is laid over these places, instead of replacing them."""


@dataclass(frozen=True, eq=False, repr=False)
class Places:
    """Named, categorized, weighted points, as `read_places` returns them.

    A position gives one place, with `id`, `name`, `category`, `lon`, `lat` and `weight`. A slice, a list of positions
    or a mask gives `Places` again. Ids are unique and never depend on the order of the rows. All numbers are finite.

    Attributes
    ----------
    categories : tuple of str
        The names of the categories.
    reading : Reading
        How the source was read: the `columns` and the `crs` that were used, the records `skipped`, and `notes`.

    Examples
    --------
    >>> from labeling import read_places
    >>> places = read_places("sample:small")
    >>> places, places[:1]
    (<Places: 10 in 3 categories>, <Places: 1 in 1 categories>)
    >>> places[[place.category == "Hotel" for place in places]].categories
    ('Hotel',)
    """

    ids: NDArray[np.object_]
    names: NDArray[np.object_]
    category_codes: NDArray[np.int32]
    """Indices into `categories`."""
    categories: tuple[str, ...]
    lon: NDArray[np.float64]
    lat: NDArray[np.float64]
    weights: NDArray[np.float64]
    reading: Reading = field(default_factory=Reading)
    basemap: Basemap | None = None
    attribution: str = ""
    home: BBox | None = None
    """A part of the map that makes a good opening view, if the source knows one."""
    featured: tuple[str, ...] = ()
    """The categories that make a good first map, the best first, if the source knows better than their sizes."""
    defaults: Defaults = field(default_factory=Defaults)
    rows: NDArray[np.intp] | None = None
    """Each place's record in the source, from 0, skipped ones counted. None where the source has no order."""
    cells: Callable[[str], NDArray[np.object_]] | None = None
    """Gives any of `reading.available_columns` as text, one for each place, or raises InputError."""
    routes: tuple[Any, ...] = ()
    """The tracks of the source itself, as Shapely lines in longitude and latitude."""
    frame_index: Any = None
    """The whole index of the data frame that was read, so that `frame_index[rows]` names the places."""
    areas: Mapping[str, Any] = field(default_factory=dict)
    """The Shapely polygons of the places that are areas, by id. Across longitude 180, their longitudes run on."""

    @property
    def is_plain(self) -> bool:
        """Whether `lon` and `lat` are plain x and y, not on the Earth."""
        return self.reading.crs == PLAIN

    def __len__(self) -> int:
        return len(self.ids)

    @overload
    def __getitem__(self, index: int | np.integer) -> Place: ...

    @overload
    def __getitem__(self, index: slice | Sequence[int] | NDArray[Any]) -> "Places": ...

    def __getitem__(self, index: Any) -> "Place | Places":
        """Return one place by its position, or some of them by a slice, a list of positions or a mask."""
        if not isinstance(index, int | np.integer):
            return self._take_part(index)
        return Place(
            self.ids[index],
            self.names[index],
            self.categories[self.category_codes[index]],
            float(self.lon[index]),
            float(self.lat[index]),
            float(self.weights[index]),
        )

    def _take_part(self, index: Any) -> "Places":  # noqa: ANN401
        if not isinstance(index, slice):
            given, index = type(index).__name__, np.asarray(index)
            if index.ndim != 1 or (len(index) and index.dtype.kind not in "biu"):
                raise TypeError(f"Places are picked by a position, a slice, positions or a mask, not by this {given}.")
            index = index if len(index) else slice(0)
        kept = np.array(list(dict.fromkeys(np.arange(len(self))[index].tolist())), dtype=np.intp)
        present, codes = np.unique(self.category_codes[kept], return_inverse=True)
        categories = tuple(self.categories[code] for code in present.tolist())
        return replace(
            self,
            **{name: getattr(self, name)[kept] for name in ("ids", "names", "lon", "lat", "weights")},
            category_codes=codes.astype(np.int32),
            categories=categories,
            reading=replace(self.reading, source=""),  # A project cannot read a part of a source again.
            home=None,
            defaults=Defaults(),
            featured=tuple(name for name in self.featured if name in categories),
            rows=None if self.rows is None else self.rows[kept],
            cells=self.cells and partial(_take_cells, self.cells, kept),
        )

    def __repr__(self) -> str:
        return f"<Places: {len(self):,} in {len(self.categories):,} categories>"

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        """The position of each id in the arrays."""
        return dict(zip(self.ids.tolist(), range(len(self)), strict=True))


def _take_cells(cells: Callable[[str], NDArray[np.object_]], kept: NDArray[np.intp], name: str) -> NDArray[np.object_]:
    return cells(name)[kept]


def build_places(rows: Iterable[Sequence[Any]]) -> Places:
    """Build places from one row or more with the fields of `Place`.

    >>> build_places([("1", "Kiasma", "Museum", 24.9, 60.2, 1)])[0].category
    'Museum'
    """
    ids, names, category_of, lon, lat, weights = zip(*rows, strict=True)
    categories, codes = np.unique(category_of, return_inverse=True)
    texts, numbers = np.array([ids, names], dtype=object), np.array([lon, lat, weights], dtype=float)
    return Places(texts[0], texts[1], codes.astype(np.int32), tuple(categories.tolist()), *numbers)
