"""From a line of text to positioned glyphs, for the formats that have no browser to do it for them."""
