"""What a copy editor strikes out of a name: what most names repeat, legal forms, and the asides of a long one."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import regex

from labeling.model.categories import fold

_LONG, _TOO_LONG = 32, 46  # characters, of which a Chinese, Japanese or Korean one counts twice
_SHORTEST_CLAUSE = 10
_MANY, _MOST = 20, 2 / 3  # So many names make a beginning tiresome, if this share of them has it.
_SHORTEST_BEGINNING = 6  # A shorter word, such as San, Lake or Mount, is part of the name.
MOST_KINDS_IN_NAMES = 4
"""With more categories than these, it is easier to read each kind in the name than to look up its symbol."""

_NUMBER_SIGN = r"(?:#|№|N[or]\.?|[Nn][°º])"
LIST_NUMBER = regex.compile(rf"\A(?:{_NUMBER_SIGN} ?\d+[.:]? (?:– )?|\d\d?\d?(?:[.:)] ?| – ))(?=\p{{L}}{{2}})")
_LINK = " (?:de|het|the|di|del|do|da|du)"
_WIDE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
_BRACKETS = r"[(（\[][^()（）\[\]]*[)）\]]"
_ASIDE = regex.compile(rf"(?<=.\S)\s?{_BRACKETS}\Z")
_UNCLOSED = regex.compile(r"(?<=\S\S)\s?[(（\[][^()（）\[\]]*\Z")
_REMARK = regex.compile(r"(?<=\p{L}{4}.*)(?: [–—] \p{Ll}{2}\P{Lu}*| \(\p{Ll}{2}[^()]*\))\Z")
_QUOTES = regex.compile(r"\A[“«]([^“«]*)[”»]\Z")
_TOWN = regex.compile(r", \p{Lu}[^\d,()]{1,20}\Z")
_SECOND_HALF = regex.compile(r"(?<=.{8}) [/|] .{8,}\Z")
# Brackets and quotations are passed over. A full stop ends a clause only after a word that is too long for initials.
_CLAUSE_END = regex.compile(
    rf"(?:{_BRACKETS}|[«“「][^»”」]*[»”」])(*SKIP)(*FAIL)"
    r"| [–—|+] |(?<!/.*) ?/(?=.*/)|[,;:] (?!\d{1,3}\b(?!:))|、|(?<=\p{Ll}{6}|\))\. "
)
_LEGAL_FORM = regex.compile(
    r"""(?<=\w\w[^&,]*),?\ (?:GmbH(?:\ &\ Co\.?\ KG)?|gGmbH|e\.\ ?V\.|(?i:ltda?|llc|inc|plc|s\.?r\.?l|s\.?a\.?r\.?l)\.?
        |(?:Co\.,?|Pty|Pvt\.?)\ Ltd\.?|S\.A\.(?:\ de\ C\.V\.)?|S\.L\.U?\.?|C\.B\.|S\.p\.A\.|[BN]\.V\.|s\.r\.o\.|a\.s\.
        |(?i:sp\.\ z\ o\.\ ?o\.)|d\.o\.o\.|Kft\.?|A\.Ş\.|A/S|ApS|Oy
        |(?:ΜΟΝ\.\ )?(?:Ι\.?\ ?Κ\.?\ ?Ε|Ε\.?Π\.?Ε|[ΟΕ]\.?Ε|Α\.?(?:[ΒΕΤ]\.?){0,4}Ε)\.?)(?=\Z|\ [(–«])
    |\A(?:ООО|ОАО|ЗАО|ПАО|ТОВ|ИП|ФОП|PT\.?|CV\.)\ |\Aบริษัท\ ?|\ จำกัด(?:\ ?\(มหาชน\))?
    |株式会社\ ?|有限会社\ ?|[(（][株주][)）]|주식회사\ ?|(?:股份)?有限公司\Z""",
    regex.VERBOSE,
)
_DEBRIS = regex.compile(
    r" ?[(\[](?=[\w:-]{16})(?>[\w:-]*?[a-z][A-Z\d]){3}[\w-]*+[)\]]"  # A program's id
    r"|\A[!*>]+ |(?: nan| NULL)+\Z|[、，]\Z|(?<=\p{Ll}{4}|\))\.\Z"
    r"|(?<=\w\w),? (?:and|&|of|the|from|und|et|y|(?:until|between|עד|בין)(?: [\d:]+)?)\Z"
)


class Repeats(NamedTuple):
    """What most names of a file repeat."""

    beginnings: tuple[str, ...] = ()
    """Such as "Pharmacy", in their commonest spelling."""
    has_towns: bool = False
    """Whether many end in a comma and their town or country, which the map shows."""
    has_numbers: bool = False
    """Whether most begin with their number in a list."""
    figure: str = ""
    """A closing bracket in which only the number differs, such as " (12 bikes)", without its digits."""


def find_repeats(names: Sequence[str], categories: Sequence[str]) -> Repeats:
    """Tell from a sample of the names what they repeat."""
    beginnings = _find_beginnings(names, categories) if len(names) >= _MANY else ()
    figure, count = Counter(map(_find_figure, names)).most_common(1)[0] if names else ("", 0)
    return Repeats(
        beginnings,
        has_towns=sum(bool(_TOWN.search(name)) for name in names) >= max(0.4 * len(names), 3),
        has_numbers=sum(bool(LIST_NUMBER.match(_drop_beginning(name, beginnings))) for name in names) > len(names) / 2,
        figure=figure if count >= max(_MOST * len(names), 3) else "",
    )


def _find_beginnings(names: Sequence[str], categories: Sequence[str]) -> tuple[str, ...]:
    """Return the few categories if most names begin with them, or else the longest beginning that most share."""
    trials = [tuple(categories)] * (1 < len(categories) <= MOST_KINDS_IN_NAMES)
    for count in (4, 3, 2, 1):
        ((beginning, _),) = Counter(" ".join(name.split()[:count]) for name in names).most_common(1)
        beginning = regex.sub(rf"(?: {_NUMBER_SIGN}| –|[:,])\Z", "", beginning)
        trials += [(beginning,)] * (len(beginning) >= _SHORTEST_BEGINNING)
    for trial in trials:
        is_bare = [fold(name) in map(fold, trial) for name in names]
        rests = [rest for name in names if (rest := _drop_beginning(name, trial)) != name]
        next_words = Counter(LIST_NUMBER.sub("", rest).split()[0] for rest in rests)
        is_usual = len(rests) >= max(_MOST * is_bare.count(False), len(names) / 2)
        if is_usual and max(next_words.values()) < len(rests) / 2:
            return trial
    return ()


def list_short_forms(name: str, repeats: Repeats) -> list[str]:
    """Return ever shorter forms of a name. The first has lost only debris, and the last is the one to print.

    >>> list_short_forms("Mill Bakery Ltd, York (closed on Mondays)", Repeats(has_towns=True))[-1]
    'Mill Bakery'
    >>> list_short_forms("Pharmacy Ruiz (until", Repeats(("Pharmacy",)))
    ['Pharmacy Ruiz', 'Ruiz']
    """
    text = _DEBRIS.sub("", _UNCLOSED.sub("", name) if _measure(name) < 200 else name)
    if repeats.figure and _find_figure(text) == repeats.figure:
        text = _ASIDE.sub("", text)
    forms = [text]
    for shorten in (
        lambda text: _drop_beginning(text, repeats.beginnings, _LINK),
        lambda text: _ASIDE.sub("", text) if _measure(text) > _LONG else text,
        lambda text: _REMARK.sub("", text),
        lambda text: _TOWN.sub("", text) if repeats.has_towns else text,
        lambda text: _LEGAL_FORM.sub("", text),
        lambda text: _SECOND_HALF.sub("", text) if _measure(text) > _LONG else text,
        _keep_first_clauses,
    ):
        text = shorten(forms[-1][:400]).strip()
        if text != forms[-1][:400] and sum(map(str.isalpha, text)) > 1:
            forms.append(text)
    return forms


def _drop_beginning(name: str, beginnings: Sequence[str], link: str = "") -> str:
    """Return the name without its beginning and a `link`, if the rest still reads as a name, as "12" does not."""
    proper = rf"(?s)(?: –|[:,]|{link})? ([^\p{{Ll}}(&].*)"
    for beginning in beginnings:
        start, rest = name[: len(beginning)], name[len(beginning) :]
        if fold(start) == fold(beginning) and (found := regex.fullmatch(proper, rest)):
            return str(_QUOTES.sub(r"\1", found[1])) if regex.search(r"\p{L}{3}", found[1]) else name
    return name


def _keep_first_clauses(name: str) -> str:
    """Return as many clauses of too long a name as make a short one, or else its first."""
    if _measure(name) <= _TOO_LONG:
        return name
    starts = [name[: found.start()] for found in _CLAUSE_END.finditer(name)]
    starts = [start for start in starts if _measure(start) >= _SHORTEST_CLAUSE]
    return max((start for start in starts if _measure(start) <= _TOO_LONG), key=len, default=next(iter(starts), name))


def _find_figure(name: str) -> str:
    aside = found[0] if (found := _ASIDE.search(name)) else ""
    words: str = regex.sub(r"\d+", "", aside)
    return words if words != aside and any(map(str.isalpha, words)) else ""


def _measure(name: str) -> int:
    """Return the length of the name's longest line, in Latin letters."""
    return max(len(line) + len(_WIDE.findall(line)) for line in regex.sub(r"\p{M}", "", name[:400]).split("\n"))
