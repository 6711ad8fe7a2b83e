"""Real views of the samples, for the benchmarks."""

from dataclasses import replace
from itertools import cycle

import numpy as np

from labeling.model.categories import count_by_category
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample
from labeling.ui.state.work import opening_settings
from labeling.ui.window import BrowserWindow

APP_PAGE = BrowserWindow().page_size(12, alone=False)


def opening(places):
    """The settings of the app's first map in a 1440×900 window."""
    return replace(opening_settings(places), size=APP_PAGE)


def full_frame(places, categories, leaders):
    """The default view with as many labels as fit, in so many of the commonest categories."""
    return pose(
        places, Settings(categories=tuple(count_by_category(places, {}))[:categories], labels="all", leaders=leaders)
    )


def random_views(count, leaders, seed=0):
    """Views centered on random places: in turn with 8 categories, 3 common and 5 scarce, 30, and all continents."""
    random, helsinki, world = np.random.default_rng(seed), load_sample("helsinki"), load_sample("world")
    ranked = list(count_by_category(helsinki, {}))
    for _, kind in zip(range(count), cycle(("common", "scarce", "thirty", "world")), strict=False):
        places = world if kind == "world" else helsinki
        categories = {
            "common": ranked[:8],
            "scarce": ranked[:3] + random.choice(ranked[8:30], 5, replace=False).tolist(),
            "thirty": ranked[:30],
            "world": places.categories,
        }[kind]
        size = [APP_PAGE, (1000, 700)][random.integers(2)]
        settings = Settings(categories=tuple(categories), size=size, labels="all", leaders=leaders)
        place, zoom = places[random.integers(len(places))], pose(places, settings).view.zoom
        yield pose(places, replace(settings, view=View(place.lon, place.lat, zoom + random.uniform(-0.3, 2))))
