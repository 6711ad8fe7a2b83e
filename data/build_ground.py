"""Rebuilds data/ground/: `python -m data.build_ground FOLDER [LAYER ...]`. data/ground/LICENSES.md has the steps."""

import sys
from pathlib import Path

from data.atlas import borders, country_areas, names, roads, waters
from data.atlas.chunks import save

BUILDERS = {
    "land": waters.land,
    "water": waters.lakes,
    "river": waters.rivers,
    "border": borders.countries,
    "province": borders.provinces,
    "road": roads.roads,
    "names": names.names,
}

if __name__ == "__main__":
    for layer in sys.argv[2:] or BUILDERS:
        save(layer, BUILDERS[layer](Path(sys.argv[1])))
    country_areas.save()
