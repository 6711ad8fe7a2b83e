"""The exact engine behind `fair`, `balanced`, `colorful` and `max-weight`. docs/algorithms.md explains it."""
