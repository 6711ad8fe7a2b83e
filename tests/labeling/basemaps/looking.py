"""Looking at a map's ground as a reader would."""

import io

import numpy as np
from PIL import Image

import labeling
from labeling.drawing.scene import Text, leaves
from labeling.drawing.whole_page import scene_of
from labeling.model.projections import project
from tests.builders import make_places
from tests.labeling.basemaps import town
from tests.labeling.export.samples import export_with_warnings


def around(lon, lat, km):
    half = km / 222
    wide = half / np.cos(np.radians(lat))
    return lon - wide, lat - 0.7 * half, lon + wide, lat + 0.7 * half


def map_of(bbox=town.VIEW, **options):
    """One place, by the western edge, so that its leader hides nothing."""
    place = ("Inn", "place", 0.99 * bbox[0] + 0.01 * bbox[2], 0.4 * bbox[1] + 0.6 * bbox[3])
    return labeling.label(make_places([place]), **{"bbox": bbox, "size": (800, 620), **options})


class Look:
    """A layout's PNG, and the warnings that came with it."""

    def __init__(self, layout):
        self.problem = layout.problem
        content, self.warnings = export_with_warnings(layout, ".png", dpi=96)
        self.image = Image.open(io.BytesIO(content)).convert("RGB")

    def color(self, lon, lat):
        view = self.problem.view
        plane = project([lon], [lat], view.projection)
        x, y = view.to_page(*plane, self.problem.page.frame.middle)[0]
        return self.image.getpixel((int(x), int(y)))

    def kind(self, lon, lat):
        red, green, blue = self.color(lon, lat)
        if blue > red + 15:
            return "water"
        if green > red + 6:
            return "park"
        return "white" if blue > 250 else "land" if blue > 232 else "built"

    def kinds(self, *keys):
        return [self.kind(*town.SHAPES[key].centroid.coords[0]) for key in keys]


def layer(layout, name):
    scene = scene_of(layout)
    return next(group for group in (*scene.map_layers, *scene.page_layers) if group.name == name)


def names(layout):
    return {item.text for item in leaves(layer(layout, "ground names")) if isinstance(item, Text)}


def drawn(layout):
    return {group.name for group in layer(layout, "basemap").items}


def credit(layout):
    """As it is printed, without the terms of OpenStreetMap's licence."""
    printed = " ".join(text.text for text in layer(layout, "attribution").items)
    return printed.replace(" (ODbL, openstreetmap.org/copyright)", "")


def assert_shows_the_town(layout):
    look = Look(layout)
    assert look.warnings == []
    assert look.kinds("lake", "park", "house", "tunnel") == ["water", "park", "built", "land"]
    assert (look.kind(9.9925, 50), look.kind(9.9925, 49.995)) == ("white", "water")
    assert names(layout) == town.NAMES
