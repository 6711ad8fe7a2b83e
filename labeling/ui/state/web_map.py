"""The web map of a tab's work: its zoom levels, as the files that the command `zooms` writes."""

from dataclasses import replace
from functools import partial

from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.ui.state.jobs import Job, Made, Report
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from labeling.views.zooms.choosing import choose_zoom_levels
from labeling.views.zooms.levels import FORMATS, render

_CHOOSING = 0.6  # of the progress bar; drawing the ground takes the rest
_IGNORED = ("view", "size", "inset", "bbox", "positions", "scenarios", "series", "labels", "f", "time_limit")
"""The settings that describe the page on screen, and so must neither limit the web map nor make it out of date."""


def find_web_job(tab: TabState, work: Work) -> Job:
    """Return the job for this work. It stays until the web map would be another."""
    key = _describe_request(work)
    with tab.lock:
        return tab.remember(
            "web map", key, lambda: Job(partial(_make_files, *key), lambda: _describe_request(tab.committed) == key)
        )


def _describe_request(work: Work) -> tuple[Places, Settings]:
    """A count under Mix is meant for one page, so it holds only if it is zero."""
    usual, mix = Settings(), {name: count for name, count in work.settings.mix.items() if not count}
    return work.source, replace(work.settings, mix=mix, **{name: getattr(usual, name) for name in _IGNORED})


def _make_files(places: Places, settings: Settings, report: Report) -> Made:
    levels = choose_zoom_levels(
        places, settings, progress=lambda done, total: report(_CHOOSING * done / total, "Labeling")
    )
    report(_CHOOSING, "Drawing the ground")
    missing: list[str] = []
    files = {suffix: render(levels, suffix, warn=missing.append) for suffix in FORMATS}
    first, last = levels.zoom
    counts = f"{levels.counts[last]:,} of {len(levels.points):,} places are labeled at zoom {last}"
    summary = f"{counts}, and {levels.counts[first]:,} at zoom {first}." if first < last else f"{counts}."
    return Made(files, summary, (*levels.notes, *missing))
