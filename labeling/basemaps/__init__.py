"""Every source of ground: offline.py is the bundled one, tiles/ has tiles, and local/ a user's other files.

source.py has the interface, checks.py finds the source for a setting, and stack.py lays it over the offline ground.
"""
