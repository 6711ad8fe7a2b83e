"""Crediting the sources of the places and the ground, as their licences ask."""

from collections.abc import Iterable

_SEPARATOR = " · "
# OpenStreetMap's attribution guidelines: the licence must be clear, and where no link can be followed, the address
# must be printed. Data links to the licence itself.
_OSM = "openstreetmap"
_OSM_TERMS = "ODbL, openstreetmap.org/copyright"
_OSM_LICENSE = "ODbL 1.0, https://opendatacommons.org/licenses/odbl/1-0/, https://www.openstreetmap.org/copyright"


def merged(sources: Iterable[str]) -> str:
    """One attribution, without a source that another's credit includes.

    >>> merged(["© OpenStreetMap", "© OpenStreetMap contributors · Natural Earth", ""])
    '© OpenStreetMap contributors · Natural Earth'
    """
    given = list(dict.fromkeys(part for source in sources for part in source.split(_SEPARATOR) if part))
    return _SEPARATOR.join(part for part in given if not any(part in other for other in given if other != part))


def printed_credit(attribution: str) -> str:
    """For a picture.

    >>> printed_credit("© OpenStreetMap contributors · Natural Earth")
    '© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright) · Natural Earth'
    """
    parts = attribution.split(_SEPARATOR)
    first = next((part for part in parts if _OSM in part.lower() and _OSM_TERMS not in attribution), None)
    return _SEPARATOR.join(f"{part} ({_OSM_TERMS})" if part == first else part for part in parts)


def credit_keys(attribution: str) -> dict[str, str]:
    """For a data file with fields of its own for them. The licence is "" where the attribution says it all."""
    return {"attribution": attribution, "license": _OSM_LICENSE if _OSM in attribution.lower() else ""}


def data_credit(attribution: str, source_line: str) -> str:
    """For a data file with one field for all of it."""
    return _SEPARATOR.join(filter(None, [*credit_keys(attribution).values(), source_line]))
