"""The plot of the price of balance, on the Mix screen. static/price.js is the other half."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.price import Curve, Point
from labeling.model.settings import Settings
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.screens.adopting import adopt, get_asked_settings
from labeling.ui.state.curves import find_curve
from labeling.ui.widgets import show_downloads, show_heading, show_notice
from labeling.ui.wording import word_for_app
from solvers import LimitError


def show(layout: Result) -> None:
    show_heading("The price of balance")
    try:
        # Streamlit stops an outdated run when that reads the session, so a pan need not wait.
        curve = find_curve(session.tab(), layout, between=session.current)
    except (NoLayoutError, InputError, LimitError) as error:
        show_notice(word_for_app(error))
        return
    choose = partial(_choose_point, curve.all_points, get_asked_settings())
    mount("price", key="price", data=_describe_plot(curve), events={"choice": choose})
    show_downloads("curve")


def _choose_point(points: Sequence[Point], settings: Settings, choice: dict[str, int]) -> None:
    if choice["number"] in range(len(points)):
        adopt(points[choice["number"]].layout, settings)


def _describe_plot(curve: Curve) -> dict[str, Any]:
    *points, yours = (
        {"title": point.title, "text": point.describe(), "x": point.evenness, "y": height}
        | {"counts": list(point.layout.counts.values()), "proved": point.layout.status == "optimal"}
        | {"onLine": point.is_on_line and point is not curve.before, "before": point is curve.before}
        for point, height in zip(curve.all_points, curve.measure_heights(), strict=True)
    )
    unproved = " Hollow points have no proof." * any(not point["proved"] for point in points)
    return {
        "points": points,
        "current": yours,
        "axis": curve.axis,
        "categories": [{"name": look.name, "color": look.color} for look in looks(curve.yours.layout.problem).values()],
        "summary": f"{curve.summarize()} Click the plot to choose a mix.{unproved}",
    }
