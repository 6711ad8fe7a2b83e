"""Scenarios: mixes that the user has kept under a name."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from labeling.model.settings import Settings

MOST_SCENARIOS, LONGEST_NAME = 30, 60


class Scenario(NamedTuple):
    """The settings of these names. The view, the pins and the style are shared by all scenarios."""

    method: str
    f: int | None
    mix: Mapping[str, int]
    labels: int | Literal["all"] | None
    categories: tuple[str, ...] | None

    @classmethod
    def of(cls, settings: "Settings") -> "Scenario":
        return cls(*(getattr(settings, name) for name in cls._fields))

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Scenario":
        """Read back what `_asdict` gave to JSON."""
        categories = None if record["categories"] is None else tuple(record["categories"])
        return cls(record["method"], record["f"], dict(record["mix"]), record["labels"], categories)


def find_scenario(settings: "Settings") -> str:
    """Return the name of the scenario that the settings are in, or "". Of several alike, the last kept counts."""
    now = Scenario.of(settings)
    return next((name for name, kept in reversed(list(settings.scenarios.items())) if kept == now), "")
