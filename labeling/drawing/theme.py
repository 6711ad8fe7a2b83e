"""Repainting a scene for a house style. All is first drawn for white paper and the usual ground."""

import base64
import io
from collections.abc import Callable, Mapping
from dataclasses import replace

from labeling.basemaps.source import LAND
from labeling.drawing.ground.style import PARTS
from labeling.drawing.scene import PAPER, Group, Item, Markers, Neutral, Shape, Text, Tile
from labeling.drawing.shades import brighten, is_dark, measure_level, mix, set_off
from labeling.model.settings import Settings

Painter = Callable[[str], str]
"""Gives the color that stands in for a usual one."""

_NAME_CONTRAST = 4.2  # about that of the usual names on the usual land
_ON_DARK = 0.75  # Differences of lightness look larger on dark land.


def adapt_neutral(color: str, paper: str) -> str:
    """Return what a neutral becomes on this paper: on a dark one, black turns white. Other colors stay as they are."""
    if not isinstance(color, Neutral) or paper == PAPER:
        return color
    if is_dark(paper):
        return mix(paper, "#ffffff", 1 - measure_level(color) / 255)
    return paper if color == PAPER else color


def find_backdrop(settings: Settings, *, on_map: bool) -> str:
    """Return the color that labels are read against. That is the paper, unless only one of it and the land is dark."""
    land = settings.ground.get("land", LAND)
    return land if on_map and is_dark(land) != is_dark(settings.paper_color) else settings.paper_color


def adapt_ground(color: str, settings: Settings) -> str:
    """Return the house style's color for one of the usual ground."""
    if isinstance(color, Neutral) or not settings.ground:
        return adapt_neutral(color, settings.paper_color)
    ground, land = settings.ground, settings.ground.get("land", LAND)
    part = next((part for part, colors in PARTS.items() if color in colors), "land")
    if part not in ground and (part == "land" or not is_dark(land)):
        return color
    # A shade keeps its distance from the main color of its part, or else from the land.
    part = part if part in ground else "land"
    lighter = measure_level(color) - measure_level(PARTS[part][0])
    return brighten(ground[part], _ON_DARK * abs(lighter) if is_dark(land) else lighter)


def repaint_page(layer: Group, settings: Settings) -> Group:
    """Return the layer with its neutrals adapted to the paper."""
    if settings.paper_color == PAPER:
        return layer
    return _repaint(layer, lambda color: adapt_neutral(color, settings.paper_color))


def repaint_ground(layer: Group, settings: Settings) -> Group:
    """Return a layer of the ground, or of its names, in the house style's colors."""
    if not settings.ground:
        return repaint_page(layer, settings)
    if layer.name == "relief" and (land := settings.ground.get("land")):
        return replace(layer, items=tuple(_make_grey(each, land) for each in layer.items if isinstance(each, Tile)))
    return _repaint(layer, lambda color: adapt_ground(color, settings), lambda color: _ink_name(color, settings.ground))


def _make_grey(shadows: Tile, land: str) -> Tile:
    """Return the relief without its tint, which suits only the usual land. On dark land, shadows must be black."""
    from PIL import Image  # Imported late to save start-up time.

    head, _, data = shadows.url.partition(",")
    with Image.open(io.BytesIO(base64.b64decode(data))) as image:
        grey, opacity = image.convert("RGBA").convert("LA").split()
    grey = Image.new("L", grey.size) if is_dark(land) else grey
    Image.merge("LA", (grey, opacity)).save(file := io.BytesIO(), "PNG", compress_level=1)
    return replace(shadows, url=f"{head},{base64.b64encode(file.getvalue()).decode()}")


def _ink_name(color: str, ground: Mapping[str, str]) -> str:
    land = ground.get("land", LAND)
    return ground.get("names") or (set_off(color, land, _NAME_CONTRAST) if is_dark(land) else color)


def _repaint(layer: Group, paint: Painter, ink: Painter | None = None) -> Group:
    def repaint_item(item: Item) -> Item:
        match item:
            case Group():
                return _repaint(item, paint, ink)
            case Shape():
                return replace(item, fill=item.fill and paint(item.fill), stroke=item.stroke and paint(item.stroke))
            case Markers():
                return replace(item, fill=paint(item.fill), stroke=(ink or paint)(item.stroke))
            case Text():
                return replace(item, color=(ink or paint)(item.color), halo=item.halo and paint(item.halo))
        return item

    return replace(layer, items=tuple(map(repaint_item, layer.items)))
