"""The Streamlit entry: `streamlit run app.py`."""

import streamlit as st

from labeling.ui.live.channel import ROUTES
from labeling.ui.server import SCRIPT, send_without_delay, stop_address_lookups

stop_address_lookups()
send_without_delay()
app = st.App(SCRIPT, routes=ROUTES)
