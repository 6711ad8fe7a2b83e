"""Comparing two renderings of a page."""

import pypdfium2
from PIL import ImageChops, ImageFilter

DPI = 192


def pdf_picture(content):
    return pypdfium2.PdfDocument(content)[0].render(scale=DPI / 72).to_pil().convert("RGB")


def difference(first, second):
    """The largest difference in a channel, from 0 to 255, after a blur that hides how edges are smoothed."""
    common = (0, 0, min(first.width, second.width), min(first.height, second.height))
    blurred = (each.crop(common).filter(ImageFilter.BoxBlur(3)) for each in (first, second))
    return max(high for _, high in ImageChops.difference(*blurred).getextrema())
