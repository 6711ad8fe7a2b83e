import pytest

from labeling.reading.editions import Edition
from labeling.reading.osm.categories import choose_category, name_kind
from labeling.reading.osm.importance import estimate_importance


@pytest.mark.parametrize(
    ("tags", "category"),
    [
        ({"amenity": "fast_food"}, "Restaurant"),
        ({"amenity": "cafe;bar"}, "Café"),
        ({"amenity": "place_of_worship", "tourism": "attraction"}, "Place of worship"),
        ({"amenity": "parking", "tourism": "hotel"}, "Hotel"),
        ({"shop": "yes"}, "Shop"),
        ({"shop": "Free Text"}, "Shop"),
        ({"historic": "memorial"}, "Monument"),
        ({"historic": "castle"}, "Landmark"),
        ({"place": "Elielinaukio"}, None),
        ({"amenity": "courthouse", "name": "High Court", "wikipedia": "…"}, "Landmark"),
        ({"amenity": "courthouse", "name": "County Court"}, "Courthouse"),
        ({"man_made": "bridge", "name": "Iron Bridge", "wikidata": "…"}, "Landmark"),
        ({"building": "yes", "name": "Old Mint", "wikipedia": "…"}, "Landmark"),
        ({"building": "yes", "office": "company", "name": "Acme", "wikipedia": "…"}, None),
        ({"shop": "vacant"}, None),
        ({"amenity": "no"}, None),
        ({"railway": "tram_stop"}, None),
        ({"highway": "residential"}, None),
    ],
)
def test_group(tags, category):
    assert choose_category(tags) == category


@pytest.mark.parametrize(
    ("tags", "category"),
    [
        ({"shop": "shoes"}, "Shoe shop"),
        ({"shop": "bicycle"}, "Bicycle shop"),
        ({"shop": "department_store"}, "Department store"),
        ({"amenity": "yes", "tourism": "museum"}, "Museum"),
        ({"building": "yes"}, "Building"),
        ({"historic": "yes"}, "Historic site"),
    ],
)
def test_kind(tags, category):
    assert name_kind(tags) == category


def test_a_chains_outlet_ranks_below_a_place_of_its_own():
    own = {"amenity": "cafe", "website": "…", "opening_hours": "…"}
    assert estimate_importance(
        own | {"brand": "Beans", "name:en": "Beans", "name:ru": "Бинс", "phone": "…"}
    ) < estimate_importance(own)


def test_fame_outweighs_detail_and_never_ties_at_the_top():
    plain = {"amenity": "cafe"}
    detailed = plain | {"website": "…", "phone": "…", "opening_hours": "…"}
    known = plain | {"wikipedia": "…"}
    famous = known | {"wikidata": "…"} | {f"name:{number}": "…" for number in range(200)}
    assert (
        1
        <= estimate_importance(plain)
        < estimate_importance(detailed)
        < estimate_importance(known)
        < estimate_importance(famous)
        < 10
    )
    assert estimate_importance(famous) < estimate_importance(famous | {"building": "cathedral"}) <= 10


def test_an_old_project_keeps_its_categories():
    assert name_kind({"shop": "shoes"}, edition=Edition(1)) == "Shoes shop"
