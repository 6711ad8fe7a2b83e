"""Undo and redo."""

from dataclasses import dataclass, field, replace

from labeling.ui.state.work import Work

MAX_STEPS = 200


@dataclass
class History:
    past: list[Work] = field(default_factory=list)
    future: list[Work] = field(default_factory=list)
    _run: str | None = None

    def record(self, before: Work, after: Work, run: str | None = None) -> None:
        """Note a change. Changes in a row with the same `run`, such as those of one drag, are one step."""
        self.future.clear()
        if run is None or run != self._run:
            self.past.append(before.make_compact())
        self._run = run
        del self.past[:-MAX_STEPS]
        if before.source is not after.source:  # Data is large, so only the last set before this one is held.
            self.past = [work for work in self.past if work.source is before.source]

    def step(self, work: Work, *, back: bool) -> Work:
        """Return the work one step back or forth, on the screen that is open."""
        source, target = (self.past, self.future) if back else (self.future, self.past)
        if not source:
            return work
        self._run = None
        target.append(work.make_compact())
        reached = source.pop()
        if reached.source is work.source:
            return replace(
                reached, screen=work.screen, search=work.search, selected=work.selected, earlier=work.earlier
            )
        return replace(reached, screen=work.screen, selected=None, earlier=work.make_compact())
