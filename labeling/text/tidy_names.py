"""Names as a copy editor would set them: in one style of capitals, with proper dashes and quotes, and without emoji.

This is for display only. The places, and so every table that is written, keep the file's own names. A saved
label stands only while its text is the same, so a change to these rules, or to the spelling of the atlas's towns, needs
a new project format.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import regex

from labeling.model.categories import fold, spell_loosely
from labeling.model.languages import bears_signs
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.shared_names import name_codes
from labeling.reading import atlas
from labeling.reading.towns import find_named_towns, list_phrases
from labeling.text.font import EMOJI
from labeling.text.short_names import COUNTED, LIST_NUMBER, Repeats, find_repeats, list_short_forms

_SAMPLE = 400
_MOST_COMPARED = 1000  # places; of more, so few are named that two alike hardly ever meet
_ONE_SPOT = 3e-4  # degrees, or about 30 meters
_NEAR_TOWN = 0.2  # degrees
_MOST_NAMES = 0.7  # the share of the names that makes a habit of the file

_STYLE_TAG = regex.compile(r"</?(?:b|i|u|em|strong|small)>")
_LINE_BREAKS = regex.compile(r"(?: *<br ?/?> *)+")
_RAISED = regex.compile(r"(?<=\w )(?:De L(?:a|as|os)|De|Del|Della|Di|D[ao]s?|Y|Of The|Of|And|Und)(?= \p{Lu}\p{Ll})")
_WORD = regex.compile(r"[\p{L}\p{M}\d]+(?:['’][\p{L}\p{M}]+)*")
# Greek capitals have lost the accents that its small letters need, so Greek stays as it is.
_VOWEL = "[AEIOUYÀ-ÆÈ-ÏÒ-ÖØ-ÝĂĄĘĚİŐŮŰƠƯẠ-ỸАЕЁИІОУЫЭЮЯ]"
# A word can be spoken if it has a vowel. One of three or four letters needs that past its first, or it may be initials.
_SPOKEN = regex.compile(rf"(?=.*{_VOWEL})(?=.{{5}}|..?{_VOWEL})[\p{{Latin}}\p{{Cyrillic}}\p{{M}}'’]{{3,}}")
_ROMAN = regex.compile(r"M{0,2}C{0,3}L?X{0,3}(?:IX|IV|V?I{0,3})")
_ELIDED = regex.compile(r"(?<=\b(?:[DLO]|Dell|All)['’])\p{Ll}|(?<=\bMc)\p{Ll}")
_ENDING = regex.compile(r"(?:, | [-–|] )[^,–|]+\Z")
_PARTICLES = frozenset(
    """a al am an and at aan aux by com con da das de dei degli del della delle dem den der des di do dos du e el em en
    et for im in la las le les los na nad och of on op para pod sur the to und van ve vom von y zu zum zur
    в и на им по""".split()  # noqa: SIM905
)
_SHORT_WORDS = _PARTICLES | frozenset(
    "alt alta alto arch art arts dr east end est este ilha inn isla isle jr mt old rd st ул".split()  # noqa: SIM905
)
_INITIALS = frozenset(("CIA", "FBI", "FIFA", "GAA", "NASA", "NATO", "NYC", "RAF", "UAE", "UCLA", "UNESCO", "USA"))
_PUNCTUATION = (
    (regex.compile(r" -{1,2} |(?<=\w)- (?=\p{Lu})|(?<=\w) -(?=\p{L})"), " – "),
    (regex.compile(r"(?<=\p{Cased})['`´](?=\p{Cased})|(?<=s)'(?= )"), "’"),
    (regex.compile(r" +(?=[,)])|(?<=\() +|(?<=\A\w{1,3}) (?=: )"), ""),
    (regex.compile(r"(?<=\p{L}{2},)(?=\p{L})|(?<=[\p{Cased}\p{Arabic}’]{2})(?=\(\p{L}{3})"), " "),
    (regex.compile(r"(?<=\p{Ll}{6})\.\Z|[ :;–-]+\Z"), ""),
)
# Short prepositions are also parts of names, as in "Drive In" and "Ma On Shan", so they need a second sign.
_RAISED_IN_ENGLISH = "(Of|And|For|From|With)( The)?|(?i:of|at|by|in|on|to) The|(?<= (Of|And|For) .*)(At|By|In|On|To)"
# A leading dash, a name within apostrophes, a wide bar, an underscore for a space, and English particles with capitals
_SLIPS = (
    (regex.compile(r"\A[-–•,;] +(?=\p{L})|\A’(?=.+’\Z)|(?<=\A’.+)’\Z"), ""),
    (regex.compile(" ?｜ ?"), " | "),
    (regex.compile(r"(?<=\A[^@]*\p{L}) ?[_＿ˍ] ?(?=\p{L}(?!.*@))"), " "),
    (regex.compile(rf"(?<=\p{{L}} )(?:{_RAISED_IN_ENGLISH})(?= \p{{L}}{{2}})"), lambda particle: particle[0].lower()),
)
_LOST_APOSTROPHE = regex.compile(r"(?<=\p{L} [dl]) (?=[AEÉHIÎOUaeéhiîou]\p{Ll})")
_AS_TITLE = regex.compile(r"[A-Z][a-z’]+(?: [a-z]{1,3})*(?: [A-Z][a-z’]+)")
_AS_SENTENCE = regex.compile(r"[A-Z][a-z’]+(?: [A-Z]?[a-z]+)? [a-z]{3,}\Z")
_LOUD_RUN = regex.compile(r"\b\p{Lu}{2,}(?:[ '’-]\p{Lu}+)*\b")
_SINGLY_QUOTED = regex.compile(r"(?<!\w)'(?!n')(\w[^']*)'(?!\w)")
_PLACEHOLDER = regex.compile(r"(?i)(((way)?point|wpt|pin|marker|placemark|pun[kt]+o?|ponto|titik|точка|метка) ?#?)?\d+")
_STROKES = str.maketrans("łøđı", "lodi")
_LOW_QUOTES = dict.fromkeys(("bg", "cs", "de", "sk"), str.maketrans("“”«»", "„“„“"))
_LOW_QUOTES |= dict.fromkeys(("hr", "hu", "pl", "ro"), str.maketrans("“", "„"))
_WITH_GUILLEMETS = regex.compile(r"[\p{Cyrillic}\p{Greek}\p{Arabic}]")
_QUOTED = regex.compile(r'(?<!\w)"([^"]+)"(?!\w)')


class Habits(NamedTuple):
    """How most names of a file are written."""

    in_capitals: bool = False
    in_small_letters: bool = False
    in_html: bool = False
    """Whether several were written for a web page, with its line breaks. In any other file, a tag is text."""
    raises_particles: bool = False
    """Whether a program gave every word a capital, as in "Pueblo De Mazan"."""
    is_turkish: bool = False
    """Whether a capital I stands for the letter without a dot."""
    ending: str = ""
    """What they end in, such as ", Portugal"."""
    known_words: frozenset[str] = frozenset()
    """The words that some name has in small letters, and that are thus no initials."""
    is_proofread: bool = False
    in_title_case: bool = False
    """Whether nearly all give their second word a capital too."""


def word_place(places: Places, index: int, settings: Settings) -> str:
    """Return what a place's label says unless the user has edited that. A name that the user gave is never changed."""
    name: str = places.names[index]
    edit = settings.edits.get(places.ids[index])
    if not settings.has_tidy_names or (edit is not None and edit.name is not None):
        return name
    if not settings.is_copy_edited:
        return tidy_name(name, find_habits(places))
    (habits, repeats), is_compared = _study_names(places, settings.is_proofread), len(places) <= _MOST_COMPARED
    text = _word_all(places, settings.is_proofread)[0][index] if is_compared else _list_forms(name, habits, repeats)[-1]
    if settings.is_proofread and settings.language in ("fr", "it"):
        text = _LOST_APOSTROPHE.sub("’", text)
    if habits.in_title_case and settings.language in ("", "en") and _AS_SENTENCE.match(text):
        text = _set_in_title_case(text, habits)
    if not places.is_plain:
        text = _spell_towns(text, float(places.lon[index]), float(places.lat[index]), settings.language)
    # Where only a few places are named, their numbers in a list mean nothing.
    text = LIST_NUMBER.sub("", text) if repeats.numbered and settings.shows_distribution else text
    return _set_quotes(text, settings.language)


def _set_quotes(text: str, language: str = "") -> str:
    """Return the text with the double quotation marks of its language, or else of its script."""
    opening, closing = "«»" if _WITH_GUILLEMETS.search(text) else "“”"
    text = _QUOTED.sub(rf"{opening}\1{closing}", text)
    return text if "„" in text else text.translate(_LOW_QUOTES.get(language, {}))


@lru_cache(maxsize=50_000)
def _spell_towns(text: str, lon: float, lat: float, language: str) -> str:
    """Give nearby towns in the text the letters that became question marks, and the accents of the page's language."""
    if not (regex.search(r"\w\?|\?\w", text) or (language not in ("", "en") and regex.search("[A-Z]", text))):
        return text
    box = (lon - _NEAR_TOWN, lat - _NEAR_TOWN, lon + _NEAR_TOWN, lat + _NEAR_TOWN)
    for town in (name.text for name in atlas.names(len(atlas.LEVELS) - 1, [box]) if name.kind in atlas.SETTLEMENTS):
        bare = fold(town).translate(_STROKES)
        if town.isascii() or not bare.isascii() or len(bare) != len(town):
            continue
        marked = "".join(letter if letter.isascii() else "?" for letter in town)
        if bare not in text.lower() and marked.lower() not in text.lower():  # Each search compiles a pattern.
            continue
        spellings = [marked, *[bare] * bears_signs(town, language, is_at_home=True)]
        if found := regex.search(r"(?<!\w|\?)(?!\p{Ll})(?i:\L<each>)(?!\w)", text, each=spellings):
            letters = (old if new.isascii() else new for old, new in zip(found[0], town, strict=True))
            text = text.replace(found[0], "".join(letters))
    return text


def find_subject(places: Places, settings: Settings) -> str:
    """Return the one beginning that the names have lost, such as "Pharmacy", for the legend to say, or else ""."""
    beginnings = _study_names(places, settings.is_proofread)[1].beginnings if settings.is_copy_edited else ()
    return beginnings[0] if len(beginnings) == 1 and beginnings[0].split()[-1] not in _PARTICLES else ""


def code_wordings(places: Places, settings: Settings) -> Indices:
    """Return a number for each place, which is the same for places whose names are printed alike."""
    is_compared = settings.is_copy_edited and len(places) <= _MOST_COMPARED
    return _word_all(places, settings.is_proofread)[1] if is_compared else name_codes(places)


@per_places
def find_placeholders(places: Places) -> Indices:
    """Return the places that are called "Point 3" or "12", unless they are most. A huge file is not searched."""
    found = np.flatnonzero([bool(_PLACEHOLDER.fullmatch(name)) for name in places.names[:_MOST_COMPARED].tolist()])
    return found if 2 * len(found) < len(places) <= _MOST_COMPARED else found[:0]


@per_places
def _study_names(places: Places, is_proofread: bool) -> tuple[Habits, Repeats]:
    """Tell from a sample of the names how most are written, and what they repeat."""
    habits, sample = find_habits(places), places.names[:: len(places) // _SAMPLE + 1]
    styled = sum(len(_STYLE_TAG.findall(name[:300])) >= 2 for name in sample)
    habits = habits._replace(in_html=habits.in_html or styled >= max(_MOST_NAMES * len(sample), 3))
    names = [tidy_name(name[:300], habits) for name in sample]
    loud = sum(name.partition("(")[0].isupper() and any(map(_SPOKEN.fullmatch, _WORD.findall(name))) for name in names)
    habits = habits._replace(
        in_capitals=habits.in_capitals or loud >= max(_MOST_NAMES * len(names), 3),
        known_words=frozenset(word.lower() for name in names for word in _WORD.findall(name) if not word.isupper()),
    )
    repeats = find_repeats(names := [_even_capitals(name, habits) for name in names], places.categories)
    if not is_proofread:
        return habits, repeats
    titles, sentences = (sum(bool(style.match(name)) for name in names) for style in (_AS_TITLE, _AS_SENTENCE))
    counted = {found.group(1, 2) for name in names if (found := COUNTED.match(name))}
    if len(counted) >= max(_MOST_NAMES * len(names), 5) and len(words := {word for word, _ in counted}) == 1:
        repeats = repeats._replace(beginnings=tuple(words), is_counted=True)
    habits = habits._replace(is_proofread=True, in_title_case=titles >= max(6 * sentences, 8))
    return habits, repeats._replace(stop=None if places.is_plain else _find_stop(names, places))


def _find_stop(names: Sequence[str], places: Places) -> int | None:
    """Return at which end of their stages the sampled places lie, if the names form a chain and the towns tell."""
    stages, step = [name.split(" – ") for name in names], len(places) // _SAMPLE + 1
    links = {stops[0] for stops in stages if stops[1:]} & {stops[-1] for stops in stages if stops[1:]}
    if 2 * len(links) < len(names):
        return None
    texts = ([list_phrases([stops[end]]) for stops in stages] for end in (0, -1))
    first, last = (len(find_named_towns(each, places.lon[::step], places.lat[::step])) for each in texts)
    return None if max(first, last) < max(2 * min(first, last), 3) else 0 if first > last else -1


@per_places
def _word_all(places: Places, is_proofread: bool) -> tuple[list[str], Indices]:
    """Return the shortest form of each name that tells it from the others, and a number that alike forms share."""
    points = np.column_stack([places.lon, places.lat])
    forms = [list(_list_forms(name, *_study_names(places, is_proofread))) for name in places.names.tolist()]
    while True:
        keys, alike = [spell_loosely(each[-1]) for each in forms], defaultdict(list)
        for index, key in enumerate(keys):
            alike[key].append(index)
        apart = (rows for rows in alike.values() if len(rows) > 1 and np.ptp(points[rows], axis=0).max() > _ONE_SPOT)
        confused = [row for rows in apart if len({forms[row][0].casefold() for row in rows}) > 1 for row in rows]
        if not (confused := [row for row in confused if len(forms[row]) > 1]):
            return [each[-1] for each in forms], np.unique(keys, return_inverse=True)[1]
        for row in confused:
            forms[row].pop()


@lru_cache(maxsize=50_000)
def _list_forms(name: str, habits: Habits, repeats: Repeats) -> Sequence[str]:
    text = tidy_name(_SINGLY_QUOTED.sub(r'"\1"', name), habits).replace("'", "’")
    for pattern, replacement in _SLIPS if habits.is_proofread else ():
        text = pattern.sub(replacement, text)
    return tuple(_even_capitals(form, habits) for form in list_short_forms(text, repeats))


def _even_capitals(text: str, habits: Habits) -> str:
    """Set the words that shout in title case."""

    def lower(run: regex.Match[str]) -> str:
        words = [word for word in _WORD.findall(run[0]) if _SPOKEN.fullmatch(word)]
        is_known = any(len(word) > 7 or (len(word) > 4 and word.lower() in habits.known_words) for word in words)
        return _set_in_title_case(run[0], habits) if is_known or len(words) > 1 or habits.in_capitals else run[0]

    # Next to a script without capitals, and on a line of their own, capitals are a matter of design.
    return "WC" if text == "Wc" else text if regex.search(r"[\p{Lo}\n]", text) else _LOUD_RUN.sub(lower, text)


@per_places
def find_habits(places: Places) -> Habits:
    """Tell from a sample of the names how most are written."""
    names = [name[:300] for name in places.names[:: len(places) // _SAMPLE + 1]]
    enough = max(_MOST_NAMES * len(names), 3)
    endings = Counter(found[0] for name in names if (found := _ENDING.search(name)))
    return Habits(
        sum(name.isupper() and any(map(_SPOKEN.fullmatch, _WORD.findall(name))) for name in names) >= enough,
        sum(name.islower() for name in names) >= enough,
        sum(bool(_LINE_BREAKS.search(name)) for name in names) >= 3,
        sum(bool(_RAISED.search(name)) for name in names) >= max(len(names) / 8, 3),
        any("İ" in name for name in names),
        next((ending for ending, count in endings.items() if count >= enough), ""),
    )


@lru_cache(maxsize=50_000)
def tidy_name(name: str, habits: Habits) -> str:
    """Return the name as it is printed. If nothing would be left of it, it stays as it is.

    >>> tidy_name('MUSEUM OF THE USSR - "HALL II" 🎨', Habits())
    'Museum of the USSR – “Hall II”'
    >>> [tidy_name(name, Habits()) for name in ("UNESCO", "iPhone shop", "old mill", "St Mary's(ruin)")]
    ['UNESCO', 'iPhone shop', 'Old mill', 'St Mary’s (ruin)']
    """
    text = EMOJI.sub("", name.removesuffix(habits.ending))
    if habits.in_html:
        text = _LINE_BREAKS.sub("\n", _STYLE_TAG.sub("", text)).strip()
    if habits.raises_particles:
        text = _RAISED.sub(lambda particle: particle[0].lower(), text)
    text = " ".join(filter(None, text.split(" ")))
    words = _WORD.findall(text)
    spoken = sum(bool(_SPOKEN.fullmatch(word)) for word in words)
    # One word in capitals among names that have none is most likely initials.
    if (text.isupper() and spoken >= 2 - habits.in_capitals) or (text.islower() and habits.in_small_letters):
        text = _set_in_title_case(text, habits)
    elif words and words[0].islower() and text.startswith(words[0]) and words[0].isalpha() and "." not in text[:4]:
        text = text[0].title() + text[1:]
    for pattern, replacement in _PUNCTUATION:
        text = pattern.sub(replacement, text)
    return _set_quotes(text) if words else name


def _set_in_title_case(text: str, habits: Habits) -> str:
    """Give each word a capital but the particles. Codes, numerals and what could be initials stay as they are."""

    def set_word(found: regex.Match[str]) -> str:
        word: str = found[0]
        small = (word.replace("I", "ı") if habits.is_turkish else word).replace("İ", "i").lower()
        if small in _PARTICLES and 0 < found.start() < len(text) - len(word) and text[found.start() - 2].isalnum():
            return small
        is_word = small in _SHORT_WORDS or word.islower() or _SPOKEN.fullmatch(word)
        return word[0].upper() + small[1:] if is_word and not (word in _INITIALS or _ROMAN.fullmatch(word)) else word

    return str(_ELIDED.sub(lambda letter: letter[0].upper(), _WORD.sub(set_word, text)))
