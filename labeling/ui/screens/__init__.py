"""The screens. Each has a `show`; all but Theory stand beside the map and take its layout."""
