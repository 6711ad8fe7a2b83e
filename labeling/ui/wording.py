"""Messages name the command line's flags. In the app, they name its controls."""

import re

OPTION_TITLES = {
    "name": "Name",
    "category": "Category",
    "weight": "Importance",
    "x": "Longitude or easting",
    "y": "Latitude or northing",
    "layer": "Layer or sheet",
    "level": "Part of the category",
    "crs": "Coordinate system",
    "encoding": "Text encoding",
}
KEEP_REPEATS = "Keep repeated records"

_REMEDY = re.compile(rf"(with|use|give|and|as in|,) --({'|'.join(OPTION_TITLES)})\b( (?!and |one of |a number ))?")
_WHOLE = {
    ", or with --categories": "",
    "with --repeats keep": f"with “{KEEP_REPEATS}”",
    "none with --weight ''": "clear it",
}


def for_app(message: str) -> str:
    """
    >>> for_app("Name one with --weight. If not, use --x lat, or swap them with --x and --y.")
    'Name one under “Importance”. If not, set “Longitude or easting” to lat, or swap them under \
“Longitude or easting” and “Latitude or northing”.'
    >>> for_app("name their system with --crs, as in --crs EPSG:27700")
    'name their system under “Coordinate system”, as in EPSG:27700'
    """
    for flagged, plain in _WHOLE.items():
        message = message.replace(flagged, plain)
    return _REMEDY.sub(_control, message)


def _control(found: re.Match[str]) -> str:
    verb, title, has_value = found[1], f"“{OPTION_TITLES[found[2]]}”", bool(found[3])
    if verb == "as in":
        return "as in "
    if has_value:
        return f"set {title} to " if verb == "use" else f"{verb} {title} set to "
    return f"{'under' if verb == 'with' else verb} {title}"
