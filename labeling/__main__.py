"""`python -m labeling` is the same as `balanced-labeling`."""

from labeling.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
