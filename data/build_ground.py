"""Rebuilds data/ground/: `python -m data.build_ground FOLDER [LAYER ...]`. data/ground/LICENSES.md has the steps."""

import sys
from collections.abc import Callable
from pathlib import Path

from data.atlas import borders, country_areas, languages, names, regions, relief, roads, waters
from data.atlas.chunks import save

BUILDERS = {
    "land": waters.land,
    "harbor": waters.harbors,
    "water": waters.lakes,
    "river": waters.rivers,
    "border": borders.countries,
    "province": borders.provinces,
    "road": roads.roads,
    "byway": roads.byways,
    "names": names.names,
    "built_up": relief.built_up_areas,
}
OTHERS: dict[str, Callable[[Path], None]] = {
    "countries": lambda _: country_areas.save(),
    "regions": regions.save,
    "languages": languages.save,
    "relief": lambda _: relief.save(),
}

if __name__ == "__main__":
    for layer in sys.argv[2:] or (*BUILDERS, *OTHERS):
        if layer in BUILDERS:
            save(layer, BUILDERS[layer](Path(sys.argv[1])))
        else:
            OTHERS[layer](Path(sys.argv[1]))
