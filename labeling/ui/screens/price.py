"""The plot of the price of balance, on the Mix screen. static/price.js is the other half."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import importance
from labeling.explaining.mixes import budget, evenness
from labeling.explaining.price import Price, price_of_balance
from labeling.model.settings import Settings
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.widgets import heading, notice
from solvers import LimitError


def show(layout: Result, *, dragging: bool) -> None:
    """While a count is dragged, the last curve stays, so that the map need not wait for a new one."""
    heading("The price of balance")
    problem, total = layout.problem, budget(layout)
    if sum(map(bool, problem.in_view.values())) < 2 or not total:
        notice("Balance has a price only when there are labels, and places of two categories in view.")
        return
    # The map may have fallen back on other leaders, which a click on the plot would not keep.
    leaders = session.current().settings.leaders
    settings = replace(problem.settings, method="fair", f=None, mix={}, labels=total, leaders=leaders)
    last: Sequence[Price] = st.session_state.get("prices", ())
    solve = partial(session.remembered, "prices", (problem.places, settings), partial(_prices, layout, settings, total))
    try:
        with nullcontext() if last else st.spinner("Solving…"):  # Later, the old plot stays in its place meanwhile.
            prices = last if dragging and last and last[0].counts.keys() == problem.in_view.keys() else solve()
    except (NoLayoutError, InputError, LimitError) as error:
        notice(str(error))
        return
    st.session_state.prices = prices
    if len(prices) == 1 and prices[0].counts == layout.counts:
        notice("Balance costs nothing here: choosing by importance alone gives the same mix.")
        return
    mount("price", key="price", data=_plot(layout, prices, total), events={"choice": _choose})


def _prices(layout: Result, settings: Settings, total: int) -> list[Price]:
    prices = []
    for price in price_of_balance(layout.problem.places, settings, total):
        prices.append(price)
        session.current()  # Streamlit stops an outdated run when that reads the session, so a pan need not wait.
    return prices


def _plot(layout: Result, prices: Sequence[Price], total: int) -> dict[str, Any]:
    problem, blind = layout.problem, prices[0].weight

    def point(title: str, counts: Mapping[str, int], weight: float) -> dict[str, Any]:
        even, labels = evenness(counts, problem.in_view), sum(counts.values())
        share = f" ({weight / blind:.0%})" if blind > 0 else ""
        text = f"{labels} label{'' if labels == 1 else 's'}, {even:.0%} even, importance {importance(weight)}{share}"
        return {"title": title, "text": text, "x": even, "y": weight, "counts": list(counts.values())}

    points = [
        point(_title(price, problem.in_view), price.counts, price.weight)
        | {"proved": price.proved}
        | {"request": {"method": price.method, "mix": price.mix, "labels": total}}
        for price in prices
    ]
    return {
        "points": points,
        "current": point("Your map", layout.counts, layout.weight),
        "categories": [{"name": look.name, "color": look.color} for look in looks(problem).values()],
        "summary": _summary(prices, layout.weight),
    }


def _title(price: Price, in_view: Mapping[str, int]) -> str:
    if evenness(price.counts, in_view) == 1:
        return "Strictly equal"
    if price.method == "max-weight":
        return "Category-blind"
    return "In between" if price.mix else "As equal as possible"


def _summary(prices: Sequence[Price], current: float) -> str:
    blind, even = prices[0], next(price for price in prices if price.method == "fair" and not price.mix)
    if even.weight >= blind.weight:
        cost = "Here an even mix costs no importance."
    elif blind.weight > 0:
        cost = f"An even mix keeps {even.weight / blind.weight:.0%} of the category-blind map's importance."
    else:
        cost = f"An even mix costs {importance(blind.weight - even.weight)} of importance."
    if prices[-1].method == "balanced":
        cost += f" Strictly equal counts leave {sum(prices[-1].counts.values())} labels."
    if max(current, *(price.weight for price in prices)) > blind.weight + abs(blind.weight) / 100:
        cost += " A mix can come out ahead, since the blind map passes over crowded places and repeated names."
    unproved = "" if all(price.proved for price in prices) else " Hollow points are not proved optimal."
    return f"{cost} Click the plot to choose a mix.{unproved}"


def _choose(request: dict[str, Any]) -> None:
    session.change(method=request["method"], f=None, mix=request["mix"], labels=request["labels"])
    session.update(solved=None)  # Holding the old labels steady would give another map than the one plotted.
