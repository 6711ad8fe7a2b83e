"""Names in full."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from labeling.text.font import drawable, width
from labeling.text.full_wrap import is_cut, wrap_in_full, wrap_narrowly


@given(st.text("abcW -/東京ーッャ（）。", min_size=1, max_size=70), st.sampled_from([7, 10, 13.5]))
def test_no_character_is_lost_and_no_line_is_too_wide(name, limit):
    lines = wrap_in_full(name, limit, lines=30)
    assert max(map(width, lines)) <= limit
    if not is_cut(name, lines):
        assert [c for c in "".join(lines) if c not in " -"] == [c for c in drawable(name) if c not in " -"]


@pytest.mark.parametrize("limit", range(5, 14))
def test_no_japanese_line_starts_with_a_small_kana_or_a_long_vowel_mark(limit):
    name = "東京ミッドタウン・ショッピングセンターギャラリーキャッスル"
    for lines in (wrap_in_full(name, limit, lines=9), wrap_narrowly(name, 2), wrap_narrowly(name, 3)):
        assert "".join(lines) == name
        assert not any(line[0] in "ッョャー・" for line in lines)


def test_a_word_that_no_line_holds_is_hyphenated():
    first, second = wrap_in_full("Donaudampfschifffahrtsgesellschaft", 10)
    assert (first[-1], first[:-1] + second) == ("-", "Donaudampfschifffahrtsgesellschaft")


def test_a_name_that_ends_in_an_ellipsis_is_not_cut():
    assert not is_cut("And so on…", wrap_in_full("And so on…", 10))


@pytest.mark.parametrize(
    "lines",
    [
        ("神保町", "ブックセンター"),
        ("相田みつを", "美術館"),
        ("南駿農業協同", "組合須山支店"),
        ("裾野市立", "東保育園"),
    ],
)
def test_japanese_names_break_between_their_words(lines):
    assert wrap_narrowly("".join(lines), 2) == lines
