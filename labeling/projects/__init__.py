"""Saved work, its versions and migrations."""
