"""How good a page is, estimated without placing its labels.

A cost of 0.1 is as bad as a tenth less scale.
"""

import math
from typing import NamedTuple

import numpy as np

from labeling.composing.crowding import Crowding
from labeling.composing.inventory import Inventory
from labeling.model.projections import EQUATOR, family
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats, View
from labeling.page.division import Page
from labeling.page.fitting import grid_over
from labeling.page.frame import Frame
from labeling.page.insets import Drawn
from labeling.text.font import LINE_HEIGHT

_LEFT_OUT, _WANTED_LEFT_OUT = 8.0, 4.0  # with every place off the page
_LEADER = 0.055  # for each em of the mean leader
_FAIR_LEADER = 13  # ems
_PACKED = 0.92  # of a side, at most, is taken by labels
_NO_ROOM = 4.0  # with no room in the margin for any label
_EMPTY = 0.2  # times the logarithm of the frame's area over that in use
_INSETS = (0.16, 0.45, 0.8)  # the first, the second, and any further one
_FAR_INSET = 0.18
_COVERED = 0.5  # with all of the frame under insets
_APART = 1.5  # with every place in an inset of an area that the main map does not show
_BLANK = 2.0  # with all of the frame beside the globe
_ODD_SHAPE = 0.12  # times the squared logarithm of the page's aspect


class Rating(NamedTuple):
    scale: float
    crowding: float
    left_out: float
    leaders: float
    emptiness: float
    insets: float
    shape: float

    @property
    def cost(self) -> float:
        return sum(self)

    @property
    def trouble(self) -> float:
        """What a reader would object to: crowding, and leaders past a fair length."""
        return self.crowding + max(self.leaders - _LEADER * _FAIR_LEADER, 0)


def rating_of(inventory: Inventory, settings: Settings, traits: Traits, page: Page, view: View, drawn: Drawn) -> Rating:
    em, frame, shown = settings.font_size, page.frame, drawn.inside[inventory.wanted]
    points = drawn.points[inventory.wanted[shown]] / em
    on_main = drawn.inside & (drawn.inset_of < 0)
    used = np.vstack([drawn.points[on_main], *(inset.area[frame.contains(inset.area)] for inset in drawn.insets)])
    area = (np.ptp(used, axis=0) + em).prod() if len(used) else 1
    return Rating(
        math.log(_pixel_size(inventory, view)),
        float(Crowding.of(inventory, shown, points, settings, traits).costs().sum()),
        _LEFT_OUT * float(inventory.counted[~drawn.inside].sum())
        + _WANTED_LEFT_OUT * float(inventory.worth[~shown].sum()),
        _margin_cost(points, inventory.widths[shown], settings, page) if traits.in_margin and len(points) else 0,
        _EMPTY * max(math.log(frame.area / area), 0) + _BLANK * _blank_share(frame, view),
        sum(_inset_cost(inventory, frame, view, drawn, number) for number in range(len(drawn.insets))),
        _ODD_SHAPE * math.log(page.width / page.height) ** 2,
    )


def _pixel_size(inventory: Inventory, view: View) -> float:
    """In meters where the places are, which the view's middle need not be."""
    if view.is_plain:
        return view.meters_per_pixel
    shrink = math.cos(math.radians(inventory.latitude)) if view.projection == "mercator" else 1
    return EQUATOR * max(shrink, 1e-3) / view.scale


def _inset_cost(inventory: Inventory, frame: Frame, view: View, drawn: Drawn, number: int) -> float:
    """A reader must find where an inset belongs, which is harder if the main map does not show that."""
    inset, cost = drawn.insets[number], _INSETS[min(number, len(_INSETS) - 1)]
    cost += _COVERED * inset.frame.area / frame.area
    own = drawn.inset_of == number
    if frame.contains(view.locate(inventory.places.lon[own], inventory.places.lat[own], frame.middle)).all():
        return cost
    share = float(inventory.counted[own].sum())
    return _FAR_INSET + share * (_APART + max(math.log(inset.view.meters_per_pixel / _pixel_size(inventory, view)), 0))


def _blank_share(frame: Frame, view: View) -> float:
    if family(view.projection) != "equal-earth":
        return 0
    points = np.column_stack(grid_over(frame.box, 14))
    points = points[frame.contains(points)]
    return float(np.isnan(view.to_degrees(points, frame.middle)[:, 0]).sum()) / 14**2


def _margin_cost(points: Floats, widths: Floats, settings: Settings, page: Page) -> float:
    """Each label takes a port of its own, where the nearest go to those who would lose the most without them."""
    ports = ports_of(widths, settings, page)
    if not len(ports):
        return _NO_ROOM
    lengths = np.hypot(*(ports[:, None] - points).T)
    # Sinkhorn's scaling, with each port good for one label or, where they are too few, for its share.
    capacity, likelihood, price = max(len(points) / len(ports), 1), np.exp(-lengths / lengths.mean() * 14), 1.0
    for _ in range(25):
        shares = likelihood * price
        shares /= shares.sum(axis=1, keepdims=True)
        price = np.minimum(price * capacity / np.maximum(shares.sum(axis=0), 1e-30), 1)
    mean = float((shares * lengths).sum()) / len(points)
    return _LEADER * mean + _NO_ROOM * max(1 - len(ports) / len(points), 0)


def ports_of(widths: Floats, settings: Settings, page: Page) -> Floats:
    """Points along the frame, in ems, as far apart as labels of these widths stand."""
    em, gap = settings.font_size, settings.spacing / settings.font_size
    box, room = np.divide(page.frame.box, em), np.divide(page.room, em)
    margins = np.abs(box - room)
    ports = []
    for side, margin in enumerate(margins.tolist()):
        if margin < 1:
            continue
        along = 1 - side % 2
        if along:
            pitch = LINE_HEIGHT * np.ceil(1.1 * widths / max(margin - 1.1, 1)).mean() + gap
        else:
            pitch = np.where(widths > 7, 0.6 * widths, widths).mean() + gap + 0.5
        own = np.full((count := int(_PACKED * (box[along + 2] - box[along]) / pitch), 2), box[side])
        own[:, along] = np.linspace(box[along], box[along + 2], 2 * count + 1)[1::2]
        ports.append(own)
    middle = (box[:2] + box[2:]) / 2
    offsets = np.concatenate([np.zeros((0, 2)), *ports]) - middle
    on_frame: Floats = middle + offsets / page.frame.reach(*(offsets * em).T)[:, None]
    return on_frame
