"""What column headers mean, in the languages that open data is commonly published in."""

import re
import unicodedata
from functools import cache

_WORDS = {
    "lon": """lon long lng longitude longitud longitudine langengrad laengengrad lange laenge lengtegraad lengdegrad
        dlugosc delka boylam pituusaste hosszusag bujur долгота довгота μηκος 経度 东经 经度 經度 경도 الطول देशांतर""",
    "lat": """lat latitude latitud latitudine lattitude breitengrad breite breedtegraad breddegrad szerokosc sirka
        enlem leveysaste szelesseg lintang широта πλατος 緯度 北纬 纬度 위도 العرض अक्षांश""",
    "x": "x easting eastings east rechtswert ostwert xcoord coordx xcoordinate",
    "y": "y northing northings north hochwert nordwert ycoord coordy ycoordinate",
    "position": """geometry geom wkt coordinates coordinate coords coord location position point geopoint geolocation
        gps latlon latlng latlong lonlat lnglat koordinaten coordenadas coordonnees координаты 座標 坐标 좌표""",
    "name": """name names title label nom nombre nome naam navn namn nimi nazwa nazev naziv nev nume nama isim adi ad
        bezeichnung titel titre titulo denominacion denominazione denomination libelle intitule placename название
        наименование имя назва име ονομα ονομασια 名称 名稱 名前 施設名 店名 駅名 이름 명칭 시설명 상호명 اسم الاسم שם नाम""",
    "category": """category categories cat type kind class fclass classification group kategorie typ art categorie
        categoria tipo tipologia soort kategori kategoria luokka tyyppi rodzaj tur jenis syubetsu shubetsu genre theme
        категория тип вид рубрика категорія κατηγορια 種別 種類 分類 カテゴリ 区分 类别 类型 分类 類別 분류 유형 구분
        الفيه النوع קטגוריה श्रेणी""",
    "grouping": "folder layer sym cuisine operator brand method verkehr continent country region district borough city",
    "weight": """weight importance priority score rating popularity population pop visitors gewicht wichtigkeit
        einwohner poids peso importancia poblacion popolazione вес важность население 重要度 人口 权重 인구""",
    "id": "id osmid uuid guid geonameid placeid identifier identifiant pk",
}
WORDS = {role: tuple(words.split()) for role, words in _WORDS.items()}


@cache
def tokens(header: str) -> tuple[str, ...]:
    """The words of a header, without case or accents.

    >>> tokens("decimalLatitude"), tokens("LÄNGE (°)")
    (('decimal', 'latitude'), ('lange',))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold().replace("ł", "l").replace("ı", "i")
    bare = re.sub("[\u0300-\u036f\u0653-\u0655]", "", unicodedata.normalize("NFKD", spaced))
    return tuple(re.findall(r"(?:[^\W\d_]|[\u0900-\u097f])+|\d+", unicodedata.normalize("NFC", bare).replace("ς", "σ")))


@cache
def _known(role: str) -> tuple[str, ...]:
    return tuple("".join(tokens(word)) for word in WORDS[role])


def match(header: str, role: str) -> tuple[int, tuple[str, ...]] | None:
    """The rank of the first word for `role` that a header holds, and the header's other words."""
    words = tokens(header)
    for rank, known in enumerate(_known(role)):
        if "".join(words) == known:
            return rank, ()
        for index, word in enumerate(words):
            # Compounds such as "Stationsname" and scripts without spaces hide the word inside another.
            is_inside = known in word if known[0] > "\u2e80" else known in _ENDINGS and word.endswith(known)
            if word == known or is_inside:
                rest = word.replace(known, "")
                return rank, (*words[:index], *([rest] if rest else []), *words[index + 1 :])
    return None


_ENDINGS = ("name", "naam", "namn", "type", "category", "kategorie", "latitude", "longitude")


def roles_in(headers: list[str]) -> set[str]:
    """The roles that a row of cells would name if it were the header."""
    short = [header for header in headers[:300] if 0 < len(header) <= 60]
    return {role for role in WORDS if any(match(header, role) for header in short)}
