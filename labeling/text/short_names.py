"""What a copy editor strikes out of a name: what most names repeat, legal forms, and the asides of a long one."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import regex

from labeling.model.categories import fold

_LONG, _TOO_LONG = 32, 46  # characters, of which a Chinese, Japanese or Korean one counts twice
_SHORTEST_CLAUSE = 10
_MANY, _MOST = 20, 2 / 3  # So many names make a beginning tiresome, if this share of them has it.
_OFTEN = 0.4  # of the names
_SHORTEST_BEGINNING = 6  # A shorter word, such as San, Lake or Mount, is part of the name.
MOST_KINDS_IN_NAMES = 4
"""With more categories than these, it is easier to read each kind in the name than to look up its symbol."""

_NUMBER_SIGN = r"(?:#|№|N[or]\.?|[Nn][°º])"
LIST_NUMBER = regex.compile(rf"\A(?:{_NUMBER_SIGN} ?\d+[.:]? (?:– )?|\d\d?\d?(?:[.:)] ?| – ))(?=\p{{L}}{{2}})")
COUNTED = regex.compile(r"\A(\p{L}{3,}) (\d\d?[a-z]?)(?:[.:]| –)? (?=.*\p{L}{3})(.)")
_LINK = " (?:de|het|the|di|del|do|da|du|at|outside)"
_NEARBY = "at|outside|opp|opposite|before|after|near|behind|beside|bei|gegenüber|frente|junto|près|около|напротив"
_WIDE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
_BRACKETS = r"[(（\[][^()（）\[\]]*[)）\]]"
_ASIDE = regex.compile(rf"(?<=.\S)\s?{_BRACKETS}\Z")
_CODE = regex.compile(r"(?<=.\S)\s?\((?:[A-Z]{1,3}-?\d+|\d{5,}|0\d+)\)")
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
        |(?i:sp\.\ z\ o\.\ ?o\.)|d\.o\.o\.|Kft\.?|A\.Ş\.|A/S|ApS|Oy|ЖШС
        |(?:ΜΟΝ\.\ )?(?:Ι\.?\ ?Κ\.?\ ?Ε|Ε\.?Π\.?Ε|[ΟΕ]\.?Ε|Α\.?(?:[ΒΕΤ]\.?){0,4}Ε)\.?)(?=\Z|\ [(–«]|,\ )
    |\A(?:ООО|[ОЗП]?АО|ТОВ|Т[Оо][Оо]|ИП|ФОП|PT\.?|CV\.)\ |\Aบริษัท\ ?|\ จำกัด(?:\ ?\(มหาชน\))?
    |株式会社\ ?|有限会社\ ?|[(（][株주][)）]|주식회사\ ?|(?:股份)?有限公司\Z""",
    regex.VERBOSE,
)
_DEBRIS = regex.compile(  # Among it are brackets that are unclosed or empty, or give a reading or a province.
    r" ?[(\[](?=[\w:-]{16})(?>[\w:-]*?[a-z][A-Z\d]){3}[\w-]*+[)\]]"  # A program's id
    r"|(?<=\S\S)\s?(?:[(（\[][^()（）\[\]]*\Z|\(\)|[(（][\p{Hiragana}\p{Katakana}ー・ ]+[)）])"
    r"| \((?:(?:woj|pow|[Pp]rov|okr|L?[Kk]r)\. [^()]+|[^()]+ (?:[Pp]rovince|County|обл\.|область))\)"
    r"|\A[!*>]+ |(?: nan| NULL)+\Z|[、，;]\Z|;(?=\)|\s\()|(?<=\p{Ll}{4}|\))\.\Z"
    r"|(?<=\w\w),? (?:and|&|of|the|from|und|et|y|(?:until|between|עד|בין)(?: [\d:]+)?)\Z"
)


class Repeats(NamedTuple):
    """What most names of a file repeat."""

    beginnings: tuple[str, ...] = ()
    """Such as "Pharmacy", in their commonest spelling."""
    has_towns: bool = False
    """Whether many end in a comma and their town or country, which the map shows."""
    has_asides: bool = False
    """Whether many end in a bracket, such as "(12 bikes)". It would look odd if only the short names kept theirs."""
    numbered: float = 0
    """The share that begins with a number in a list, or 0 if they are few or differ only in that number."""
    is_counted: bool = False
    """Whether their one beginning comes with a running number, as in "Stop 3 Old Mill"."""
    stop: int | None = None
    """If they are stages such as "York – Leeds", the index of the stop at which each place lies."""


def find_repeats(names: Sequence[str], categories: Sequence[str]) -> Repeats:
    """Tell from a sample of the names what they repeat."""
    beginnings = _find_beginnings(names, categories) if len(names) >= _MANY else ()
    numbered = [
        LIST_NUMBER.sub("", rest) for name in names if LIST_NUMBER.match(rest := _drop_beginning(name, beginnings))
    ]
    many = max(_OFTEN * len(names), 3)
    return Repeats(
        beginnings,
        has_towns=sum(bool(_TOWN.search(name)) for name in names) >= many,
        has_asides=sum(bool(_ASIDE.search(name)) for name in names) >= many,
        numbered=len(numbered) / len(names) if len(set(numbered)) >= max(many / 3, 0.7 * len(numbered), 4) else 0,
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
    name = name if repeats.stop is None else name.split(" – ")[repeats.stop]
    name = COUNTED.sub(lambda at: f"{at[1]} {at[2]}. {at[3].upper()}", name) if repeats.is_counted else name
    forms = [_strike_debris(LIST_NUMBER.sub("", name[:400]) if 0 < repeats.numbered <= 0.5 else name[:400])]
    for shorten in (
        lambda text: _drop_beginning(text, repeats.beginnings, _LINK),
        lambda text: _CODE.sub("", text),
        lambda text: _ASIDE.sub("", text) if repeats.has_asides or _measure(text) > _LONG else text,
        lambda text: _REMARK.sub("", text),
        lambda text: _TOWN.sub("", text) if repeats.has_towns else text,
        lambda text: _SECOND_HALF.sub("", text) if _measure(text) > _LONG else text,
        lambda text: _keep_first_clauses(text.partition("\n")[0] if text.count("\n") > 2 else text),
    ):
        text = shorten(forms[-1]).strip()
        if text != forms[-1] and sum(map(str.isalpha, text)) > 1:
            forms.append(_strike_debris(text))
    return forms


def _strike_debris(name: str) -> str:
    return str(_QUOTES.sub(r"\1", _DEBRIS.sub("", _LEGAL_FORM.sub("", name))).strip() or name)


def _drop_beginning(name: str, beginnings: Sequence[str], link: str = "") -> str:
    """Return the name without its beginning and a `link`, if the rest still reads as a name, as "12" does not."""
    proper = rf"(?s)(?: –|[:,]|{link})? ((?:[^\p{{Ll}}(&]|(?:{_NEARBY})\b).*)"
    for beginning in beginnings:
        start, rest = name[: len(beginning)], name[len(beginning) :]
        if fold(start) == fold(beginning) and (found := regex.fullmatch(proper, rest)):
            return str(found[1][0].upper() + found[1][1:]) if regex.search(r"\p{L}{3}", found[1]) else name
    return name


def _keep_first_clauses(name: str) -> str:
    """Return as many clauses of too long a name as make a short one, or else its first."""
    if _measure(name) <= _TOO_LONG:
        return name
    starts = [name[: found.start()] for found in _CLAUSE_END.finditer(name)]
    starts = [start for start in starts if _measure(start) >= _SHORTEST_CLAUSE]
    return max((start for start in starts if _measure(start) <= _TOO_LONG), key=len, default=next(iter(starts), name))


def _measure(name: str) -> int:
    """Return the length of the name's longest line, in Latin letters."""
    return max(len(line) + len(_WIDE.findall(line)) for line in regex.sub(r"\p{M}", "", name[:400]).split("\n"))
