"""The plot of the price of balance, on the Mix screen. static/price.js is the other half."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import importance, importance_lost
from labeling.explaining.mixes import budget
from labeling.explaining.price import Price, covered_markers, frontier, price_of_balance
from labeling.model.settings import Settings
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.screens.adopting import adopt, asked
from labeling.ui.widgets import heading, notice
from labeling.ui.wording import for_app
from solvers import LimitError


def show(layout: Result, *, dragging: bool) -> None:
    """While a count is dragged, the last curve stays, so that the map need not wait for a new one."""
    heading("The price of balance")
    problem = layout.problem
    if sum(map(bool, problem.in_view.values())) < 2 or not layout.labels:
        notice("Balance has a price only when there are labels, and places of two categories in view.")
        return
    total = problem.settings.labels or budget(layout)
    settings = replace(problem.settings, method="fair", f=None, mix={}, labels=total)
    # Streamlit stops an outdated run when that reads the session, so a pan need not wait.
    solve = partial(price_of_balance, problem.places, settings, total, between=session.current)
    last: list[Price] = session.remembered("last prices", problem.places, list)
    try:
        with nullcontext() if last else st.spinner("Solving…"):  # Later, the old plot stays in its place meanwhile.
            if not (dragging and last and last[0].layout.problem.categories == problem.categories):
                last[:] = session.remembered("prices", (problem.places, settings), solve)
    except (NoLayoutError, InputError, LimitError) as error:
        notice(for_app(error))
        return
    is_crowded = covered_markers(layout) > max(covered_markers(price.layout) for price in last)
    prices = last if dragging or is_crowded else frontier([*last, Price.of(layout)])
    if len(prices) == 1 and prices[0].layout.counts == layout.counts:
        notice("Balance costs nothing here: no mix was found that is more important, or more even.")
        return
    mount("price", key="price", data=_plot(layout, prices), events={"choice": partial(_choose, prices, asked())})
    if is_crowded:
        notice("Your map lets markers cover each other, so it can lie above the curve.")


def _choose(prices: Sequence[Price], settings: Settings, choice: dict[str, int]) -> None:
    if choice["number"] in range(len(prices)):
        adopt(prices[choice["number"]].layout, settings)


def _plot(layout: Result, prices: Sequence[Price]) -> dict[str, Any]:
    most = prices[0].weight

    def point(title: str, price: Price) -> dict[str, Any]:
        counts, labels = list(price.layout.counts.values()), len(price.layout.indices)
        share = f" ({price.weight / most:.0%})" if most > 0 else ""
        text = f"{labels} label{'s' * (labels != 1)}, {price.evenness:.0%} even, importance {importance(price.weight)}"
        figures = {"x": price.evenness, "y": price.weight, "counts": counts, "proved": price.layout.status == "optimal"}
        return {"title": title, "text": text + share, **figures}

    return {
        "points": [point(_title(price, prices), price) for price in prices],
        "current": point("Your map", Price.of(layout)),
        "categories": [{"name": look.name, "color": look.color} for look in looks(layout.problem).values()],
        "summary": _summary(prices),
    }


def _title(price: Price, prices: Sequence[Price]) -> str:
    settings = price.layout.problem.settings
    if settings.method_traits.counts == "blind":
        return "Category-blind"
    if price.evenness == 1:
        return "Strictly equal"
    if price is prices[0]:
        return "Most important"
    return "In between" if settings.mix or settings.f is not None else "As equal as possible"


def _summary(prices: Sequence[Price]) -> str:
    heaviest, evenest = prices[0], prices[-1]
    cost = f"The most even mix costs {importance_lost(evenest.weight, heaviest.weight)}"
    if (labels := len(evenest.layout.indices)) < (most := len(heaviest.layout.indices)):
        cost += f", and leaves {labels} labels of {most}"
    unproved = " Hollow points have no proof." * any(price.layout.status != "optimal" for price in prices)
    return f"{cost}. Click the plot to choose a mix.{unproved}"
