"""Ground from the user's own files."""
