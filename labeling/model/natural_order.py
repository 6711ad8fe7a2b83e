"""The order that readers expect of numbers, codes, dates and times."""

import re
from collections.abc import Sequence

DIGITS = re.compile(r"([0-9]{1,9})")

_CLOCK = re.compile(r"\b(\d{1,2})(?:[:.](\d\d))? ?([ap])\.?m\b\.?")
_DAY_FIRST = re.compile(r"\b(\d{1,2})\.(\d{1,2})\.(\d{4})\b")
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}\b)")
_BELOW = re.compile(r"(<|≤|under|below|before|up to|less than)")
_BEFORE_CHRIST = re.compile(r"\b(bce?|v\. ?chr)\b")
_CALENDARS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "morning noon afternoon evening night",
)
_GRADES = (
    "easy beginner leicht einfach facile fácil лёгкий легкий 初級 初级 簡單",
    "medium moderate intermediate mittel moyen medio media moderado médio средний 中級 中级 中等",
    "hard difficult advanced schwer schwierig difficile difícil сложный 上級 高級 高级 困難",
)


def natural_key(text: str) -> list[int | str]:
    """Return a sort key that compares runs of digits as numbers.

    >>> sorted(["11a", "B", "2", "11", "a1"], key=natural_key)
    ['2', '11', '11a', 'a1', 'B']
    """
    return [int(part) if at % 2 else part.casefold() for at, part in enumerate(DIGITS.split(text))]


def sort_naturally(names: Sequence[str]) -> list[str]:
    """Sort the names if most are numbered or timed, with the others last. Else keep their order.

    >>> sort_naturally(["Day 10", "Hotel", "Day 2", "Day 1"]), sort_naturally(["Pub", "7-Eleven", "Inn"])
    (['Day 1', 'Day 2', 'Day 10', 'Hotel'], ['Pub', '7-Eleven', 'Inn'])
    >>> sort_naturally(["1 pm", "9:30 am", "12 pm"]), sort_naturally(["Sun", "Friday", "Sat"])
    (['9:30 am', '12 pm', '1 pm'], ['Friday', 'Sat', 'Sun'])
    """
    ranks = [_rank_by_calendar(names, calendar.split()) for calendar in _CALENDARS]
    ranks.append({name: _rank_by_numbers(name) for name in names if DIGITS.search(name)})
    ranks += [_rank_by_signs(names), {name: [grade] for name, grade in find_grades(names).items()}]
    rank_of = max(ranks, key=len)
    if len(rank_of) < 2 or 2 * len(rank_of) <= len(names):
        return list(names)
    return [*sorted(rank_of, key=rank_of.__getitem__), *(name for name in names if name not in rank_of)]


def list_steps(names: Sequence[str]) -> list[str]:
    """Return in their order the names that are steps of one scale, such as days or prices, if most of them are.

    >>> list_steps(["Day 2", "Hotel", "Day 1", "Day 3"]), list_steps(["1 Food", "2 Hotels", "3 Sights"])
    (['Day 1', 'Day 2', 'Day 3'], [])
    >>> list_steps(["€€", "€€€", "€"])
    ['€', '€€', '€€€']
    """
    dated = max((_rank_by_calendar(names, calendar.split()) for calendar in _CALENDARS), key=len)
    stems = {
        name: re.sub(r"[\W\d]|(?<=\d)(st|nd|rd|th| ?[ap]m)", "", name.lower()) for name in names if DIGITS.search(name)
    }
    usual = max(stems.values(), key=list(stems.values()).count, default="")
    timed = [name for name in stems if re.search(r"\d:\d\d", name)]
    numbered = [name for name, stem in stems.items() if stem == usual]
    steps = max(list(dated), timed, numbered, list(_rank_by_signs(names)), key=len)
    return sort_naturally(steps) if 2 * len(steps) > len(names) else []


def find_grades(names: Sequence[str]) -> dict[str, int]:
    """Return 0, 1 or 2 for each name that is a grade of difficulty, if there are several.

    >>> find_grades(["Hard", "Other", "Easy"]), find_grades(["Small", "Medium"])
    ({'Hard': 2, 'Easy': 0}, {})
    """
    grades = {name: grade for name in names for grade, words in enumerate(_GRADES) if name.lower() in words.split()}
    return grades if len(set(grades.values())) == len(grades) > 1 else {}


def _rank_by_signs(names: Sequence[str]) -> dict[str, list[int]]:
    """Rank the names that only repeat a sign, as prices and stars do."""
    return {name: [len(name)] for name in names if re.fullmatch(r"([^\w\s?-])\1*", name)}


def _rank_by_calendar(names: Sequence[str], words: list[str]) -> dict[str, list[int]]:
    """Rank the names that hold one of the words, whole or in three letters: by year, by word, and by other numbers."""
    turn_of = {form: turn for turn, word in enumerate(words) for form in (word, word[:3])}
    ranks = {}
    for name in names:
        if turns := [turn_of[word] for word in re.findall(r"[^\W\d]+", name.lower()) if word in turn_of]:
            numbers = _rank_by_numbers(name)
            ranks[name] = [max((number for number in numbers if number > 999), default=0), turns[0], *numbers]
    return ranks


def _rank_by_numbers(name: str) -> list[int]:
    """Return the name's numbers, with times on the 24-hour clock and dates from the year down."""
    text = _THOUSANDS.sub("", _DAY_FIRST.sub(r"\3 \2 \1", name.lower()))
    text = _CLOCK.sub(lambda time: f"{int(time[1]) % 12 + 12 * (time[3] == 'p')}:{time[2] or 0}", text)
    sign = -1 if _BEFORE_CHRIST.search(text) else 1
    return [sign * int(number) - bool(_BELOW.match(text)) for number in DIGITS.findall(text)]
