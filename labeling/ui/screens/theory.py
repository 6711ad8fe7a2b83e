"""Theory: the paper's greedy sweep, step by step, and its two hardness reductions."""

import streamlit as st

from labeling.ui.screens import reductions, sweep


def show() -> None:
    topics = ("Greedy sweep", *reductions.TOPICS)
    topic = st.segmented_control("Topic", topics, default=topics[0], required=True, label_visibility="collapsed")
    if topic in reductions.TOPICS:
        reductions.show(topic)
    else:
        sweep.show()
