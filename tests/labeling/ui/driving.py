"""Driving a tab as the channel does, without a server."""

from labeling.ui.live.snapshot import refresh, take_snapshot


def show(tab):
    """Bring the tab up to date, and return what the browser would get."""
    refresh(tab)
    return take_snapshot(tab)
