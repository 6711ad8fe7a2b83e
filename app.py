"""The Streamlit entry: `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from labeling.ui.gate import Gate
from labeling.ui.live.channel import ROUTES
from labeling.ui.server import SCRIPT, allow_hosts

# Streamlit looks for this very call in the file's text.
app = st.App(SCRIPT, routes=ROUTES, middleware=[Middleware(Gate, hosts=allow_hosts())])
