"""Turns OpenStreetMap tags into categories that read well in a legend."""

import re
from collections.abc import Sequence

from labeling.reading.editions import LATEST, Edition
from labeling.reading.osm.elements import Tags

PLACE_KEYS = (
    "amenity", "tourism", "shop", "leisure", "historic", "healthcare", "craft", "office", "club",
    "emergency", "aeroway", "railway", "public_transport", "place", "natural", "man_made",
)  # fmt: skip
"""The keys that say what kind of place an element is, the most telling first."""

FALLBACK_KEYS = ("highway", "waterway", "landuse", "barrier", "power", "building", "boundary", "route")

_SPELLINGS = {
    "cafe": "Café", "atm": "ATM", "bbq": "Barbecue", "ngo": "NGO", "it": "IT", "diy": "DIY", "townhall": "Town hall",
}  # fmt: skip
_KEYWORD = re.compile("[a-z0-9_]+")
"""The form of an agreed tag value. Anything else is free text, such as a name in the wrong field."""
_UNSPECIFIC = {"historic": "Historic site", "man_made": "Structure", "natural": "Natural feature"}
_NAMED_AFTER_KEY = ("shop", "office", "club")
_SHOPS = {"books": "Bookshop", "shoes": "Shoe shop", "toys": "Toy shop", "watches": "Watch shop", "games": "Game shop"}
_SHOPS |= {trade: trade.capitalize() for trade in ("bakery", "butcher", "florist", "hairdresser", "optician")}

# A whole town has hundreds of kinds. These groups leave the few that a visitor's map would show.
_GROUPS = {
    "Restaurant": "amenity=restaurant amenity=fast_food amenity=food_court",
    "Café": "amenity=cafe amenity=ice_cream",
    "Bar": "amenity=bar amenity=pub amenity=biergarten amenity=nightclub amenity=hookah_lounge",
    "Hotel": "tourism=hotel tourism=hostel tourism=guest_house tourism=motel tourism=apartment",
    "Museum": "tourism=museum tourism=gallery",
    "Theatre": "amenity=theatre amenity=arts_centre amenity=concert_hall amenity=music_venue",
    "Monument": "tourism=artwork amenity=artwork historic=memorial historic=monument amenity=fountain",
    "Landmark": "tourism=attraction tourism=viewpoint historic=* man_made=tower man_made=lighthouse",
    "Park": "leisure=park leisure=garden leisure=nature_reserve",
    "Sport": "leisure=sports_centre leisure=fitness_centre leisure=stadium leisure=swimming_pool"
    " leisure=pitch leisure=ice_rink",
    "Shop": "shop=* craft=* amenity=marketplace",
    "Clinic": "amenity=clinic amenity=doctors amenity=dentist healthcare=*",
    "School": "amenity=school amenity=kindergarten amenity=language_school amenity=music_school",
    "University": "amenity=university amenity=college",
    "Station": "railway=station railway=halt amenity=bus_station amenity=ferry_terminal public_transport=station",
    "District": "place=suburb place=quarter place=neighbourhood place=borough",
}
_GROUP_OF = {tag: group for group, tags in _GROUPS.items() for tag in tags.split()}

# Named so often that they would crowd everything else out of a town's map.
_MINOR_TAGS = """
    office=* club=* emergency=* railway=* public_transport=* man_made=* aeroway=gate amenity=atm
    amenity=bench amenity=bicycle_parking amenity=bicycle_rental amenity=car_sharing amenity=charging_station
    amenity=clock amenity=motorcycle_parking amenity=parcel_locker amenity=parking amenity=parking_entrance
    amenity=parking_space amenity=payment_terminal amenity=post_box amenity=recycling amenity=shelter
    amenity=taxi amenity=telephone amenity=toilets amenity=vending_machine amenity=waste_basket
    tourism=information place=city_block place=plot natural=coastline natural=tree natural=tree_row
    leisure=outdoor_seating
"""
_MINOR = frozenset(_MINOR_TAGS.split())

_SIGHTS = ("Landmark", "Museum", "Place of worship", "Monument", "Theatre", "Park", "Restaurant", "Café", "Bar")
_SERVICES = ("Hotel", "Shop", "Station", "Square", "Beach", "Zoo", "Peak")
_SACRED = ("monastery", "cathedral", "basilica", "church", "mosque", "synagogue", "temple")
_AREAS = ("District", "City", "Town", "Village")


def _get_value(tags: Tags, key: str) -> str:
    value = tags.get(key, "").split(";")[0].strip()
    return "" if value == "no" else value


def _word_tag(key: str, value: str) -> str:
    if value == "yes":
        return _UNSPECIFIC.get(key, key.replace("_", " ").capitalize())
    words = _SPELLINGS.get(value, value.replace("_", " "))
    if key in _NAMED_AFTER_KEY and value not in ("supermarket", "mall", "kiosk") and "store" not in value:
        words = f"{words} {key}"
    return words[0].upper() + words[1:]


def name_kind(tags: Tags, keys: Sequence[str] = PLACE_KEYS + FALLBACK_KEYS, *, edition: Edition = LATEST) -> str | None:
    """Return what the first of `keys` with a specific value calls the element.

    >>> name_kind({"amenity": "fast_food"}), name_kind({"shop": "yes"}), name_kind({"name": "Here"})
    ('Fast food', 'Shop', None)
    """
    found = [(key, value) for key in keys if (value := _get_value(tags, key))]
    specific = [(key, value) for key, value in found if value != "yes" and key in PLACE_KEYS]
    if not found:
        return None
    key, value = (specific or found)[0]
    return _SHOPS[value] if key == "shop" and value in _SHOPS and edition.knows_sights else _word_tag(key, value)


def choose_category(tags: Tags, edition: Edition = LATEST) -> str | None:
    """Return the category on a visitor's map, or None for offices, stops, street furniture and non-places.

    >>> [choose_category(tags) for tags in ({"amenity": "pub"}, {"amenity": "library"}, {"office": "company"})]
    ['Bar', 'Library', None]
    >>> [choose_category({"tourism": "attraction", "railway": "station"}, Edition(number)) for number in (4, 5)]
    ['Landmark', 'Station']
    """
    category = _find_group(tags)
    if edition.tidies_sights and category == "Landmark":  # That people come to look at it does not say what it is.
        category = "Place of worship" if tags.get("building") in _SACRED else category
        category = "Station" if tags.get("railway") == "station" else category
    return (
        "Landmark"
        if edition.knows_sights and category not in (*_SIGHTS, *_SERVICES) and _is_sight(tags, category)
        else category
    )


def rate_appeal(category: str | None) -> float:
    """Return how much a category of `choose_category` belongs on a visitor's map, up to 1."""
    if category is None or category in _AREAS:
        return 0.2
    return 1.0 if category in _SIGHTS else 0.8 if category in _SERVICES else 0.5


def _is_sight(tags: Tags, category: str | None) -> bool:
    """Say whether people come to look at it, whatever it is used for: a famous court, town hall or bridge."""
    if category in _AREAS or "name" not in tags:
        return False
    if tags.get("tourism") == "attraction":
        return True
    if not ("wikipedia" in tags or "wikidata" in tags) or "highway" in tags or "railway" in tags:
        return False
    protected = "heritage" in tags or "historic" in tags
    built = tags.get("man_made") == "bridge" or (
        "building" in tags and (protected or ("office" not in tags and "wikipedia" in tags))
    )
    return built if category is None else protected or (category in ("Town hall", "Courthouse") and "wikipedia" in tags)


def _find_group(tags: Tags) -> str | None:
    for key in PLACE_KEYS:
        if not (value := _get_value(tags, key)) or value in ("vacant", "disused", "construction"):
            continue
        if exact := _GROUP_OF.get(f"{key}={value}"):
            return exact
        if f"{key}={value}" in _MINOR or f"{key}=*" in _MINOR:
            continue
        if whole_key := _GROUP_OF.get(f"{key}=*"):
            return whole_key
        if _KEYWORD.fullmatch(value):
            return _word_tag(key, value)
    return None
