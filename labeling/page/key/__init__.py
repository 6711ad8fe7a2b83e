"""A key's share of the page, and its columns. They follow from the file, whatever the view."""
