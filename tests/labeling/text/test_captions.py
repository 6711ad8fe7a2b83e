"""Line breaks, details, and the breaks that cannot be seen."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from labeling.text.detail import caption, split_lines
from labeling.text.font import width
from labeling.text.full_wrap import is_cut, wrap_in_full, wrap_narrowly
from labeling.text.typefaces import register_measure
from labeling.text.wrap import wrap

WRAPPERS = pytest.mark.parametrize("wrapper", [wrap, wrap_in_full, lambda text, _: wrap_narrowly(text, 2)])


@WRAPPERS
@pytest.mark.parametrize("line_break", ["\n", "\r\n", " \n\n", "\u2028"])
def test_a_line_break_is_kept(wrapper, line_break):
    assert wrapper(f"A{line_break}Little Fort", 20) == ("A", "Little Fort")


def test_breaks_that_find_no_line_still_part_their_statements():
    assert wrap("Well\nLead: 5\nZinc: 6", 20) == ("Well", "Lead: 5 · Zinc: 6")


@WRAPPERS
def test_a_line_breaks_at_a_soft_hyphen_and_shows_only_that_one(wrapper):
    assert wrapper("Ober\xadlandes\xadfischerei\xadamt", 7) == ("Oberlandes-", "fischereiamt")


@WRAPPERS
@pytest.mark.parametrize("lines", [("สถานีรถไฟ", "กรุงเทพ"), ("มหาวิทยาลัย", "ธรรมศาสตร์"), ("อนุสาวรีย์", "ประชาธิปไตย")])
def test_thai_breaks_between_words(wrapper, lines):
    assert wrapper("".join(lines), 6.5) == lines


@WRAPPERS
def test_a_detail_is_measured_smaller_and_parted_from_the_name(wrapper):
    lines = wrapper(caption("Prado", "Open daily"), 20)
    assert split_lines(lines) == (("Prado",), ("Open daily",))
    assert width(lines[1]) < 0.9 * width("Open daily")


def test_the_name_comes_first_and_a_detail_without_room_counts_as_cut():
    text = caption("Museum of Contemporary Art", "Open daily")
    assert wrap(text, 10) == ("Museum of", "Contemporary Art")
    assert is_cut(text, wrap(text, 10))
    assert not is_cut(text, wrap_in_full(text, 10))


def test_a_detail_that_repeats_the_name_is_left_out():
    assert caption("Prado", " Prado") == "Prado"


TEXTS = st.text("abW -\n\xad\u200b\x0eวัดก漢", max_size=40)


@given(TEXTS, TEXTS, st.integers(1, 4))
def test_any_caption_keeps_to_its_width_and_lines(name, detail, most):
    lines = wrap_in_full(caption(name, detail), 7, lines=most)
    assert 1 <= len(lines) <= most
    assert max(map(width, lines)) <= 7
    assert not set("".join(sum(split_lines(lines), ()))) & set("\n\xad\u200b\x0e")


def test_another_programs_measure_decides_the_wrapping():
    assert wrap_in_full("ii ii ii", 5, register_measure(len)) == ("ii", "ii ii")
