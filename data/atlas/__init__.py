"""The steps of data/build_ground.py."""
