"""The part of Data that lists the towns and addresses in doubt, and lets the user settle them or look them up."""

from collections import defaultdict
from collections.abc import Callable

import streamlit as st

from labeling.errors import join_first
from labeling.model.edits import list_placed_by_user
from labeling.model.matches import Match, list_for_review
from labeling.model.places import NOMINATIM
from labeling.ui import uploads
from labeling.ui.components import mount
from labeling.ui.state.attachments import store_file
from labeling.ui.state.work import Work
from labeling.ui.widgets import show_heading, show_notice

_MOST_ROWS = 60
_NAMED = 3


def show(work: Work, look_up_in: Callable[[str], None]) -> None:
    """Show a row for each town or address that is not sure. A settled one stays, so that no button moves."""
    by_query = defaultdict(list)
    for match in list_for_review(work.source.reading.matches):
        by_query[match.query or match.id].append(match)
    if not by_query:
        return
    groups, settled = list(by_query.values()), list_placed_by_user(work.settings.edits)
    waiting = [group for group in groups if group[0].id not in settled]
    show_heading(f"Positions to check: {len(waiting):,}" if waiting else "All positions are checked")
    if len(groups) > _MOST_ROWS:
        groups = waiting[:_MOST_ROWS]
    mount("review", key="review", data=[_describe(group, work) for group in groups])
    if len(waiting) > _MOST_ROWS:
        show_notice(f"These are the first {_MOST_ROWS}. Others follow as you settle them.")
    offer_gazetteers(look_up_in, expanded=any(group[0].finding.is_rough for group in waiting))


def offer_gazetteers(look_up_in: Callable[[str], None], *, expanded: bool) -> None:
    """Show the two ways to find addresses. `look_up_in` must find its work in the session, since tabs share it."""

    def use_extract(files: dict[str, bytes]) -> None:
        look_up_in(str(store_file(*next(iter(files.items())))))

    with st.expander("Find house numbers and streets", expanded=expanded):
        uploads.show_field("gazetteer", "In an OpenStreetMap extract, offline", use_extract, suffixes=(".pbf", ".osm"))
        st.button("Send them to Nominatim (online)", key="ask-nominatim", on_click=look_up_in, args=(NOMINATIM,))
        st.caption(
            "This sends the addresses, and the towns that are not sure, to OpenStreetMap's server: one a second, "
            "under its [usage policy](https://operations.osmfoundation.org/policies/nominatim/). "
            "No other column is sent."
        )


def _describe(group: list[Match], work: Work) -> dict[str, object]:
    first, places = group[0], work.places
    is_drawn = first.id in places.index_of
    position = places[places.index_of[first.id]][3:5] if is_drawn else None
    return {
        "id": first.id,
        "names": join_first([match.name for match in group], _NAMED),
        "query": first.query,
        "verdict": "settled" if first.id in list_placed_by_user(work.settings.edits) else first.finding.verdict,
        "drawn": is_drawn,
        "spots": [{"title": spot.title, "chosen": spot[1:] == position} for spot in first.finding.spots],
    }
