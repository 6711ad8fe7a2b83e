"""Crediting the sources of the places and the ground, as their licences ask."""

OSM_CREDIT = "© OpenStreetMap contributors"
GEONAMES_CREDIT = "GeoNames (CC BY 4.0)"

_SEPARATOR = " · "
# OpenStreetMap's attribution guidelines: the licence must be clear, and where no link can be followed, the address
# must be printed. Data links to the licence itself.
_OSM = "openstreetmap"
_OSM_TERMS = "ODbL, openstreetmap.org/copyright"
_OSM_LICENSE = "ODbL 1.0, https://opendatacommons.org/licenses/odbl/1-0/, https://www.openstreetmap.org/copyright"


def merge_credits(*sources: str) -> str:
    """Join attributions into one, without a source that another's credit includes, or that an earlier one names.

    >>> merge_credits("© OpenStreetMap", "© OpenStreetMap contributors · Natural Earth", "")
    '© OpenStreetMap contributors · Natural Earth'
    >>> merge_credits("Protomaps © OpenStreetMap", "© OpenStreetMap contributors")
    'Protomaps © OpenStreetMap'
    """
    given = list(dict.fromkeys(part for source in sources for part in source.split(_SEPARATOR) if part))
    parts: list[str] = []
    for part in given:
        name = part.removeprefix("© ").removesuffix(" contributors")
        if not any(part in other for other in given if other != part) and not any(name in each for each in parts):
            parts.append(part)
    return _SEPARATOR.join(parts)


def write_printed_credit(attribution: str) -> str:
    """Return the attribution as a picture prints it.

    >>> write_printed_credit("© OpenStreetMap contributors · Natural Earth")
    '© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright) · Natural Earth'
    """
    parts = attribution.split(_SEPARATOR)
    first = next((part for part in parts if _OSM in part.lower() and _OSM_TERMS not in attribution), None)
    return _SEPARATOR.join(f"{part} ({_OSM_TERMS})" if part == first else part for part in parts)


def split_credit(attribution: str) -> dict[str, str]:
    """Return the credit for a data file with a field for each part.

    The licence is "" if the attribution says it all.
    """
    return {"attribution": attribution, "license": _OSM_LICENSE if _OSM in attribution.lower() else ""}


def write_data_credit(attribution: str, source_line: str) -> str:
    """Return the credit for a data file with one field for all of it."""
    return _SEPARATOR.join(filter(None, [*split_credit(attribution).values(), source_line]))
