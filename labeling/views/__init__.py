"""Many views of one reading, with one choice of labels among them: the sheets of a series, and zoom levels."""
