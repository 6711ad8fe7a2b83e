"""Zoom levels as a MapLibre style that holds its points and its fonts, and so needs no server.

The labels never overlap, so MapLibre's own collision test is turned off for them. It still keeps the names of any
layers below clear of them.
"""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any

from labeling.basemaps.checks import BUILT_IN_BASEMAPS
from labeling.basemaps.source import LAND
from labeling.basemaps.tiles.raster import RasterTiles
from labeling.drawing.labels import MARKER_ON_MAP
from labeling.drawing.palette import Look
from labeling.drawing.scene import HALO
from labeling.drawing.theme import adapt_ground
from labeling.export.encoding import json_bytes
from labeling.export.web_font import cut_font, installed_as
from labeling.model.credits import merge_credits, write_printed_credit
from labeling.text.font import DETAIL_SCALE, EMPHASIS, LINE_HEIGHT
from labeling.views.zooms.geojson import make_feature
from labeling.views.zooms.ground import find_tile_server
from labeling.views.zooms.levels import ZoomLevels
from labeling.views.zooms.web_page import center_points, warn_of_key

Json = dict[str, Any]

_NEVER = 99  # the zoom from which a place without a label would have one
_IS_LABELED = ["<=", ["coalesce", ["get", "minzoom"], _NEVER], ["zoom"]]
_DOT = 0.3  # ems across
_UNWRAPPED = 1000  # ems; the texts bring their own line breaks


def write(levels: ZoomLevels, warn: Callable[[str], None]) -> bytes:
    settings, tiles = levels.settings, find_tile_server(levels.settings)
    view, _ = center_points(list(levels.points), levels.zoom[0])
    features = [make_feature(number, point) for number, point in enumerate(levels.points)]
    credit = write_printed_credit(merge_credits(levels.problem.places.attribution, settings.source_line))
    places = {"type": "geojson", "data": {"type": "FeatureCollection", "features": features}}
    # MapLibre reads a credit as HTML, and rounds positions to the tiles of a source's last zoom.
    sources = {"places": places | {"attribution": escape(credit), "maxzoom": max(levels.zoom[1], 18)}}
    layers = [{"id": "land", "type": "background", "paint": {"background-color": adapt_ground(LAND, settings)}}]
    if tiles:
        sources["tiles"] = _describe_tiles(tiles)
        layers.append({"id": "tiles", "type": "raster", "source": "tiles"})
    kinds = sorted({False, *(point.emphasized for point in levels.points if point.box)})
    layers += [*_draw_markers(levels), *(_draw_labels(levels, emphasized=emphasized) for emphasized in kinds)]
    texts = [point.text + point.detail for point in levels.points if point.box]
    fonts = dict.fromkeys(font for emphasized in kinds for font in _list_fonts(levels, emphasized=emphasized))
    warn_of_key(settings, "style", warn)
    if settings.overlay or settings.note or not (tiles or settings.basemap in BUILT_IN_BASEMAPS):
        warn("The MapLibre style has no notes, routes or vector ground. Add its layers to a style that has yours.")
    style = {
        "version": 8,
        "name": settings.title or "Balanced labels",
        "center": [round(view.lon, 6), round(view.lat, 6)],
        "zoom": levels.zoom[0],
        "layers": layers,
        "sources": sources,
        "font-faces": {_name_font(font): cut_font(texts, font) for font in fonts},
    }
    return json_bytes(style) + b"\n"


def _draw_markers(levels: ZoomLevels) -> list[Json]:
    """A style cannot hold the pictures that other symbols would need, so all are circles."""
    em = levels.settings.font_size
    dots = {"circle-radius": round(_DOT * em / 2, 2), "circle-color": _by_category(levels, lambda look: look.dot_color)}
    markers = {
        "circle-radius": round(0.4 * MARKER_ON_MAP * em, 2),
        "circle-color": _by_category(levels, lambda look: look.line_color),
        "circle-stroke-width": round(0.1 * MARKER_ON_MAP * em, 2),
        "circle-stroke-color": levels.settings.paper_color,
    }
    circles = {"type": "circle", "source": "places"}
    layers: list[Json] = [{"id": "place-markers", **circles, "filter": _IS_LABELED, "paint": markers}]
    if levels.settings.dots:
        layers.insert(0, {"id": "place-dots", **circles, "filter": ["!", _IS_LABELED], "paint": dots})
    return layers


def _draw_labels(levels: ZoomLevels, *, emphasized: bool) -> Json:
    settings = levels.settings
    size, accent = settings.font_size * (EMPHASIS if emphasized else 1), settings.accent if emphasized else ""
    ours = [point for point in levels.points if point.emphasized == emphasized]
    # Vector tiles cannot hold a point's own `offset`, which is a list.
    offsets = {point.anchor: ["literal", point.offset] for point in ours if point.anchor}
    text: list[object] = ["get", "text"]
    if any(point.detail for point in ours):
        detail = ["case", ["to-boolean", ["get", "detail"]], ["concat", "\n", ["get", "detail"]], ""]
        quiet = {"font-scale": DETAIL_SCALE, "text-color": _by_category(levels, lambda look: look.detail_color)}
        text = ["format", text, {}, detail, quiet]
    layout = {
        "text-field": text,
        "text-font": [_name_font(font) for font in _list_fonts(levels, emphasized=emphasized)],
        "text-size": round(size, 3),
        "text-line-height": LINE_HEIGHT,
        "text-max-width": _UNWRAPPED,
        "text-anchor": ["get", "anchor"],
        "text-offset": _match("anchor", offsets, ["literal", [0, 0]]),
        "text-justify": "auto",
        "text-padding": 0,
        "text-allow-overlap": True,
    }
    paint = {
        "text-color": _by_category(levels, lambda look: look.color_emphasis(accent, look.text_color)),
        "text-halo-color": _by_category(levels, lambda look: look.backdrop),
        "text-halo-width": round(HALO * size, 2),
    }
    return {
        "id": "place-emphasized-labels" if emphasized else "place-labels",
        "type": "symbol",
        "source": "places",
        "filter": ["all", _IS_LABELED, ["==", ["get", "emphasized"], emphasized]],
        "layout": layout,
        "paint": paint,
    }


def _list_fonts(levels: ZoomLevels, *, emphasized: bool) -> list[str]:
    """Return the labels' font, and FiraGO for what it lacks."""
    return list(dict.fromkeys([levels.settings.bold if emphasized else levels.settings.font, ""]))


def _name_font(font: str) -> str:
    """Return the name that a server of glyphs would have for the font, such as "FiraGO Bold"."""
    family, weight, _ = installed_as(font)
    return f"{family} {'Bold' if weight >= 600 else 'Regular'}"


def _by_category(levels: ZoomLevels, color_of: Callable[[Look], str]) -> object:
    colors = {name: color_of(look) for name, look in levels.looks.items()}
    usual = next(iter(colors.values()), "#000000")
    return _match("category", colors if len(set(colors.values())) > 1 else {}, usual)


def _match(field: str, values: Mapping[str, object], otherwise: object) -> object:
    """Return the expression that looks a point's field up in `values`."""
    return (
        ["match", ["get", field], *(each for pair in values.items() for each in pair), otherwise]
        if values
        else otherwise
    )


def _describe_tiles(tiles: RasterTiles) -> Json:
    return {
        "type": "raster",
        "tiles": [tiles.template.replace("{-y}", "{y}")],
        "scheme": "tms" if "{-y}" in tiles.template else "xyz",
        "tileSize": 256 * 2**-tiles.zoom_offset,
        "minzoom": tiles.pyramid.min_zoom,
        "maxzoom": tiles.pyramid.max_zoom,
        "attribution": escape(write_printed_credit(tiles.attribution)),
    }
