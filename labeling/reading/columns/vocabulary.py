"""What column headers mean, in the major languages."""

import re
import unicodedata
from functools import lru_cache

_WORDS = {
    "lon": "longitude lon long lng lngs lons longitud longitudine lange laenge langengrad laengengrad "
    "lengtegraad dlugosc delka boylam pituusaste lengdegrad hosszusag bujur intptlong долгота довгота "
    "经度 經度 経度 경도 ลองจิจูด देशांतर الطول μηκος xlongitude xlong længdegrad duzina dolzina dl ilguma garums "
    "pikkuskraad kinhdo дължина ลองติจูด طول אורך 東経",
    "lat": "latitude lat lats latitud latitudine breite breitengrad breedtegraad szerokosc sirka enlem leveysaste "
    "breddegrad szelesseg lintang intptlat широта 纬度 緯度 위도 ละติจูด अक्षांश العرض πλατος "
    "ylatitude ylat sirina szer platuma platums laiuskraad vido ширина عرض רוחב 北緯",
    "x": "x fx xcoord coordx xcoordinate xcord xpos posx pointx utmx easting eastings east rechtswert ostwert",
    "y": "y fy ycoord coordy ycoordinate ycord ypos posy pointy utmy northing northings north hochwert nordwert",
    "position": "coordinates coordinate coords coord geometry geom wkt shape location position point geopoint gps "
    "geolocation latlon latlng latlong lonlat lnglat koordinaten coordonnees coordenadas координаты 座標 坐标 좌표",
    "name": "name title label placename nom nombre nome naam navn namn nimi nazwa nazev nev ad adi isim nama titel "
    "titre titulo bezeichnung denominacion denominazione denomination libelle intitule название наименование имя "
    "назва 名称 名稱 名前 施設名 名字 이름 명칭 시설명 상호명 الاسم اسم שם ονομα ονομασια नाम ชื่อ",
    "category": "category categories type types kind class fclass group cat kategorie categorie categoria "
    "kategori kategoria typ art tipo tipologia tur soort luokka tyyppi rodzaj jenis syubetsu shubetsu категория "
    "тип вид категорія 种类 类别 类型 分类 類別 類型 種別 種類 分類 区分 カテゴリ カテゴリー 분류 유형 구분 종류 "
    "النوع الفئة סוג κατηγορια τυπος श्रेणी ประเภท",
    "grouping": "theme genre sector cuisine operator brand network city borough district region county state country",
    "weight": "weight importance priority population pop score rating popularity visitors gewicht wichtigkeit "
    "einwohner bewertung poids peso poblacion importancia popolazione populacao waga вес важность население "
    "рейтинг 人口 权重 重み 重要度 인구 가중치 importanza",
    "id": "id uid uuid guid osmid placeid poiid geonameid identifier",
}


@lru_cache(maxsize=10_000)
def words(header: str) -> tuple[str, ...]:
    """Return the words of a header, in small letters and without accents.

    >>> words("geoLänge (WGS84)")
    ('geo', 'lange', 'wgs', '84')
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", header[:200]).casefold()
    letters = unicodedata.normalize("NFKD", spaced.translate({0x142: "l", 0x131: "i"}))
    bare = "".join(character for character in letters if not unicodedata.category(character).startswith("M"))
    return tuple(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


def spelling(header: str) -> str:
    """Return a header without case, accents, spaces and punctuation."""
    return "".join(words(header))


_SPELLINGS = {role: [spelling(word) for word in text.split()] for role, text in _WORDS.items()}


@lru_cache(maxsize=10_000)
def match(header: str, role: str) -> float:
    """Score a header for a role: 2 to 3 if it is a word for it, 1 to 2 if it holds one, else 0. Usual words lead.

    >>> match("NAME", "name") > match("Titel", "name") > match("site_name", "name") > match("names2", "name")
    True
    """
    known, parts = _SPELLINGS[role], words(header)
    for level, candidates in ((2, [spelling(header), spelling(header.rpartition(".")[2])]), (1, parts)):
        if ranks := [known.index(word) for word in candidates if word in known and len(parts) <= 6]:
            return level + 0.9 / (1 + min(ranks)) + 0.05 / len(parts)
    # Chinese, Japanese and Korean join their words.
    return float(any(ord(word[0]) > 0x2E80 and word in spelling(header) for word in known))


def header_score(cells: list[str]) -> int:
    """Count the roles that a row would name if it were the header."""
    short = [cell for cell in cells[:300] if 0 < len(cell) < 80]
    return sum(any(match(cell, role) for cell in short) for role in ("lon", "lat", "x", "y", "position", "name"))
