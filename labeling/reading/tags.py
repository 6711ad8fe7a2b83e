"""Gives a category column to tables whose kinds of place are spread over OpenStreetMap tags."""

from dataclasses import replace

from labeling.reading.osm.basemap import ATTRIBUTION
from labeling.reading.osm.categories import FALLBACK_KEYS, PLACE_KEYS, kind
from labeling.reading.records import Records, filled, is_text, share, text_column

_TELLING_KEYS = ("amenity", "tourism", "shop", "leisure", "historic")


def with_tag_category(records: Records) -> Records:
    """The records with one more column, named after the commonest tags, if they are tagged at all."""
    columns = records.columns
    tagged = {
        key: columns[key]
        for key in PLACE_KEYS + FALLBACK_KEYS
        if key in columns and is_text(columns[key]) and share(columns[key], "^[a-z0-9_;]+$") > 0.5
    }
    is_osm = bool(records.attribution or {"@id", "osm_id", "osmid"} & set(columns))
    if is_osm:
        records = replace(records, attribution=ATTRIBUTION)
    if "category" in records.roles or "category" in map(str.lower, columns):
        return records
    if not (tagged and (is_osm or set(_TELLING_KEYS) & set(tagged))):
        return records
    # The commonest key is the one that the export was made for.
    keys = sorted(tagged, key=lambda key: (key not in PLACE_KEYS, -filled(tagged[key])))
    cells = zip(*(tagged[key].to_pylist() for key in keys), strict=True)
    kinds = [kind({key: v for key, v in zip(keys, row, strict=True) if v and v != "nan"}, keys) for row in cells]
    name = " / ".join(keys[:3]) if len(keys) > 1 else keys[0]
    return replace(records, columns={**columns, name: text_column(kinds)}, roles={**records.roles, "category": name})
