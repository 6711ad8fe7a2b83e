"""What the screens that offer files share."""

import re
from functools import partial
from pathlib import Path

import streamlit as st

from labeling.model.places import Places
from labeling.projects.corrected import places_csv


def stem_of(places: Places) -> str:
    return re.sub(r"[^\w-]+", "-", Path(places.reading.source.rpartition(":")[2]).stem) or "map"


def corrected_places(places: Places) -> None:
    name = f"{stem_of(places)}-corrected.csv"
    st.download_button("Download corrected places", partial(places_csv, places), name, "text/csv", on_click="ignore")
