"""Keys under which the different spellings of a town's or a street's name are one."""

import re
import unicodedata
from collections.abc import Sequence

_LETTERS = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "a", "œ": "o", "þ": "th", "ħ": "h", "ё": "е"}
_MARKS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f'’‘ʻʼ`´]+")
_SIGNS = re.compile(r"[^\w\n\u0900-\u0e7f]+")
_TWO_VOWELS = re.compile(
    r"(?<=[aou])(?:e|(?<=a)a)(?:(?=.{2})|(?<=.{4})|(?<=.{3})(?=.))"
)  # but not in a code such as UAE
_SHORT_FORMS = {"saint": "st", "sankt": "st", "sint": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}
_LONG_FORM = re.compile(rf"\b(?:{'|'.join(_SHORT_FORMS)})\b")
# What follows these only tells namesakes apart, as in Frankfurt am Main.
_TAIL = re.compile(
    r" (?:am|an de[rm]|auf|im|in|ob|bei|vor|unter|upon|on|under|by|next|sur|sous|en|les?|la|de[ls]?|d[aiou]s?|dell[ao]"
    r"|sul|al|nad|pod|u|na|aan|op|a d) .*| city$|\s*[(/,].*"
)

# Each kind of street, title or direction, and then its abbreviations. St is both Street and Saint.
_STREET_KINDS = (
    "st street str strasse straat saint sankt, road rd, avenue ave av avda avenida avinguda, lane ln, drive dr doutor "
    "doctor, boulevard blvd bd bvd boul, square sq, place pl platz plaza plz pza plein, court ct, terrace ter terr, "
    "gardens gdns, crescent cres, highway hwy, parkway pkwy, circle cir, rua r rue, praca pc pca pr, largo lg lgo, "
    "travessa tv trav, estrada estr, alameda al aleja allee, calle c cl carrer, paseo pso, carretera ctra, via v, "
    "viale vle, piazza pzza, corso cso, chemin ch, route rte, impasse imp, ulica ul, caddesi cad cd, sokak sk sok "
    "sokagi, улица ул, переулок пер, проспект просп пркт, площадь пл, набережная наб, бульвар бул бр, шоссе ш"
)
_STREET_WORDS = (
    "north n, east e, west w, northwest nw, northeast ne, southwest sw, southeast se, great gt, s sao san "
    "south, santa sta, santo sto, dom d don dona, general gen gral, professor prof, engenheiro eng, faubourg fbg, "
    "большая большой б бол, малая малый м мал"
)
_PARTICLES = frozenset(("de", "da", "do", "das", "dos", "del", "della", "di", "du", "des", "la", "le", "the", "of"))


def _map_to_first_of_group(groups: str) -> dict[str, str]:
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


_KIND_OF, _WORD_OF = _map_to_first_of_group(_STREET_KINDS), _map_to_first_of_group(_STREET_WORDS)
_JOINED_STREET = re.compile(r"(?<=\w{3})(?:strasse|straat|str)\b")


def _fold(text: str) -> str:
    """Return text in small letters without accents. Ü may be written ue, so the two are one."""
    text = _MARKS.sub("", unicodedata.normalize("NFKD", text).casefold())
    for letter, plain in _LETTERS.items():
        text = text.replace(letter, plain)
    return _TWO_VOWELS.sub("", text)


def name_keys(names: Sequence[str]) -> list[str]:
    """Return the key of each name. They are made in one pass, which is many times quicker than one by one.

    >>> name_keys(["München", "MUENCHEN", "Saint-Denis", "St. Denis"])
    ['munchen', 'munchen', 'stdenis', 'stdenis']
    """
    words = _SIGNS.sub(" ", _fold("\n".join(name.replace("\n", " ") for name in names)))
    keys = _LONG_FORM.sub(lambda found: _SHORT_FORMS[found[0]], words).replace(" ", "")
    return unicodedata.normalize("NFC", keys).split("\n") if names else []


def name_key(name: str) -> str:
    """Return the key of one name, as `name_keys` makes it."""
    return name_keys([name])[0]


def shorten(name: str) -> str:
    """Return a town's name as people say it who need not tell it from its namesakes.

    >>> shorten("Frankfurt am Main"), shorten("Halle (Saale)"), shorten("Stratford-upon-Avon"), shorten("Inverness")
    ('Frankfurt', 'Halle', 'Stratford', 'Inverness')
    """
    spaced = name.replace("-", " ")
    tail = _TAIL.search(spaced.replace(" City", " city"))
    return spaced[: tail.start()] if tail else name


def split_street_name(name: str) -> list[str]:
    """Return the words of a street's name, abbreviated alike, without particles and in a fixed order.

    >>> split_street_name("R. de Sta. Catarina") == split_street_name("RUA SANTA CATARINA")
    True
    >>> split_street_name("Hauptstr.") == split_street_name("Haupt-Straße")
    True
    """
    text = _MARKS.sub("", unicodedata.normalize("NFKD", name).casefold())
    text = re.sub(r"\b(\w{1,2})[.-](za|zza|so|le|кт|р)\b", r"\1\2", text)
    words = _SIGNS.sub(" ", _JOINED_STREET.sub(" st", text)).split()
    return sorted(_KIND_OF.get(word) or _fold(_WORD_OF.get(word, word)) for word in words if word not in _PARTICLES)


def is_kind_of_street(word: str) -> bool:
    """Say whether one of `split_street_name` is such as Road or Rua."""
    return word in _KIND_OF
