"""A logo as the settings hold it: a PNG of limited size, written as a data URL."""

import base64
import binascii
import io
from functools import lru_cache

from labeling.errors import InputError

PREFIX = "data:image/png;base64,"
MOST_PIXELS = (1200, 400)
"""Across and down. A logo is at most some 15 mm high, so this is enough for any press."""


@lru_cache(maxsize=8)
def measure_logo(logo: str) -> float:
    """Return the logo's width over its height. Raises InputError if it is anything but such a PNG."""
    from PIL import Image  # Imported late to save start-up time.

    try:
        content = base64.b64decode(logo.removeprefix(PREFIX), validate=True) if logo.startswith(PREFIX) else b""
        with Image.open(io.BytesIO(content), formats=["PNG"]) as image:
            if image.width <= MOST_PIXELS[0] and image.height <= MOST_PIXELS[1]:
                image.load()
                return image.width / image.height
    except (OSError, ValueError, SyntaxError, binascii.Error, Image.DecompressionBombError):
        pass
    raise InputError("The stored logo is damaged. Choose its file again.")
