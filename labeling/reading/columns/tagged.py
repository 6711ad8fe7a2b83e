"""Tables whose columns are OpenStreetMap tags, as Overpass, OSMnx and GDAL write them."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import fmean

from labeling.model.credits import OSM_CREDIT
from labeling.reading.columns.vocabulary import spelling
from labeling.reading.editions import Edition
from labeling.reading.osm.categories import choose_category, name_kind, rate_appeal
from labeling.reading.osm.importance import estimate_importance
from labeling.reading.table import MISSING, Table

KIND, IMPORTANCE = "OpenStreetMap kind", "OpenStreetMap importance"

_TELLING_KEYS = ("amenity", "tourism", "shop", "leisure", "historic")
_HSTORE = re.compile(r'"([^"]+)"=>"([^"]*)"')


def read_tags(table: Table, edition: Edition) -> Table:
    """Add a category drawn from all tags, the commonest key first, and an importance."""
    keys = {name: name.removeprefix("tags.").lower() for name in table.columns}
    telling = [name for name, key in keys.items() if key in _TELLING_KEYS and _holds_tags(table, name)]
    packed = "other_tags" in keys and "osm_id" in keys
    is_osm = packed or any(spelling(name) == "osmid" or name == "@id" or name.startswith("tags.") for name in keys)
    if "category" in table.roles or not (telling or packed):
        return table
    tags: list[dict[str, str]] = [{} for _ in table.rows]
    for name, key in keys.items():
        for record, cell in zip(tags, table.columns[name], strict=True):
            if cell not in MISSING:
                record.update(_HSTORE.findall(cell) if key == "other_tags" else [(key, cell)])
    main = max(_TELLING_KEYS, key=lambda key: sum(key in record and "name" in record for record in tags))
    added = {
        KIND: [
            name_kind(record, [main], edition=edition) or name_kind(record, edition=edition) or "" for record in tags
        ]
    }
    roles = {**table.roles, "category": KIND, "main key": next((n for n in telling if keys[n] == main), "other_tags")}
    if edition.checks_itself and len(telling) == 1 and not packed and _is_one_kind(added[KIND]):
        added[KIND], roles = [""] * len(tags), {**table.roles, "category": ""}
    if not is_osm:
        return replace(table, columns={**table.columns, **added}, roles=roles)
    added[IMPORTANCE] = [str(estimate_importance(record, edition)) for record in tags]
    appeals: defaultdict[str, list[float]] = defaultdict(list)
    for name, record in zip(added[KIND], tags, strict=True):
        appeals[name].append(rate_appeal(choose_category(record)))
    return replace(
        table,
        columns={**table.columns, **added},
        roles={**roles, "weight": IMPORTANCE},
        attribution=OSM_CREDIT,
        appeal={name: fmean(each) for name, each in appeals.items() if name},
    )


def _is_one_kind(kinds: list[str]) -> bool:
    """Say whether the records are of one kind, as in a list of castles of which some are tagged otherwise or not."""
    sizes = Counter(filter(None, kinds))
    blank = len(kinds) - sizes.total()
    return blank > 0 and (max(sizes.values(), default=0) >= 0.8 * sizes.total() or blank > 2 * sizes.total())


def _holds_tags(table: Table, name: str) -> bool:
    sample = table.sample(name)
    return sum(bool(re.fullmatch("[a-z_;]+", cell)) and cell not in ("yes", "no") for cell in sample) > len(sample) / 2
