import numpy as np
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from labeling.text.font import is_right_to_left, width
from labeling.text.wrap import wrap
from tests.builders import SCRIPTS


def test_widths_come_from_the_font():
    assert width("WWWW") > 2.5 * width("iiii")
    assert width("AV") < width("A") + width("V")
    assert width("e\u0301") == pytest.approx(width("é"), abs=0.01)


def test_arabic_is_measured_joined_even_after_latin():
    assert width("مقهى") < sum(map(width, "مقهى"))
    assert width("Cafe مقهى") == pytest.approx(width("Cafe ") + width("مقهى"))


def test_direction_follows_the_first_letter():
    assert [is_right_to_left(text) for text in ("24 مقهى", "Cafe קפה", "123")] == [True, False, False]


@pytest.mark.parametrize("name", SCRIPTS)
def test_names_in_any_script_stay_whole(name):
    assert "".join(wrap(name, 10)).replace(" ", "") == name.replace(" ", "")


def test_twenty_ideographs_make_two_even_lines():
    assert [len(line) for line in wrap("漢" * 20, 10)] == [10, 10]


def test_only_a_word_that_no_line_holds_is_broken():
    assert wrap("Donaudampfschifffahrtsgesellschaft", 10)[0].endswith("-")
    assert wrap("Original Sokos Hotel Vaakuna Helsinki City Centre", 10)[0] == "Original Sokos Hotel"


@pytest.mark.parametrize("name", ["MedGroup Espan Hammaslääkärikeskus", "ST. ANNA DONAUDAMPFSCHIFF"])
@pytest.mark.parametrize("limit", np.arange(7, 10, 0.25).tolist())
def test_a_broken_word_has_a_hyphen_and_no_stub(name, limit):
    first, _ = wrap(name, limit)
    assert name.startswith(f"{first} ") or regex.search(r"\w{3}-$", first)


@given(st.text(alphabet="ab W-/é\u0301漢。مקि\n\x00😀", max_size=80), st.sampled_from([10, 12, 14]))
def test_any_name_fits_two_lines(name, limit):
    lines = wrap(name, limit)
    assert 1 <= len(lines) <= 2
    assert max(map(width, lines)) <= limit
    assert not regex.search(r"\p{Cc}", "".join(lines))


def test_a_combining_accent_stays_with_its_letter():
    assert not any(line.startswith("\u0301") for line in wrap("E\u0301" * 60, 10))
