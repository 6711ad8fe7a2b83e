"""What a header is about, judged by its parts: 관광지명 is "tourist site" and "name", PARKNAME is "park" and "name"."""

import re
import unicodedata
from functools import lru_cache

from labeling.reading.columns.vocabulary import words

# A star stands for the rest of a compound, or of a phrase in a script without spaces.
_PARTS = {
    "name": "*name names nm nam title label nom noms nombre nome nomi *naam *navn *namn nafn *nimi nazwa nazev nazov "
    "naziv ime nev *neve megnevezes denumire nume pavadinimas nosaukums emri ad adi isim ismi unvan unvani nama ten "
    "titel titre titulo titolo *bezeichnung denominacion denominacao denominazione designacao libelle intitule "
    "enseigne rotulo insegna название наименование имя назва найменування назив име ονομα ονομασια επωνυμια "
    "*名 *名称* *名稱* *名前* *名字* *タイトル* *명 *명칭* *이름* *상호 ชื่อ* اسم الاسم إسم نام שם नाम",
    "category": "*category categories *type types kind class classification cat *kategorie *categorie categoria "
    "categorias *kategori kategorisi kategoria kategorija *typ art *sart tipo tipos tipus tipologia typologie tip "
    "tipi tur turu *soort *luokka *tyyppi rodzaj druh vrsta tipas veids jenis loai clase classe "
    "категория категорія тип вид рубрика рубрики κατηγορια τυπος ειδος "
    "*种类* *类别* *类型* *分类* *類別* *類型* *種別* *種類* *分類* *区分* *業種* *业态* "
    "*ジャンル* *カテゴリ* *大类 *中类 *小类 "
    "*분류* *유형* *구분* *종류* *업종* *업태* *카테고리* *ประเภท* *หมวด* نوع النوع فئة الفئة تصنيف التصنيف סוג श्रेणी "
    "use function fuel cuisine religion sparte branche nutzung funktion functie fonction activite funcion actividad "
    "rubro profilul liik rubrics lclas mlsfc دسته",
    "thing": "object objects objeto objet oggetto *objekt *objektart obiekt объект feature facility amenity structure "
    "subtype nature naturaleza natura elemento equipamiento equipement equipamento einrichtung anlage bauwerk "
    "monument monumento obra uso usage purpose destination theme genre sector activity sport species taxon",
    "district": "comuna concelho freguesia parroquia parish localidad localidade locality localita colonia alcaldia "
    "delegacion departamento estado pays pais paese land ville ciudad cidade citta stadt* ort ortsteil town township "
    "village suburb neighborhood neighbourhood quartier quartiere arrondissement canton kanton wijk buurt stadsdeel "
    "plaats bydel kunta dzielnica gmina powiat wojewodztwo okres kraj obec kecamatan kelurahan kabupaten prefecture "
    "zone zona area boro council authority continent округ *区 *區 *구",
    "town": "town towns city cities cityname municipality village settlement locality ort ortschaft stadt wohnort "
    "gemeinde gemeindename ville commune localite municipio localidad ciudad poblacion pueblo cidade localidade "
    "concelho citta comune localita plaats woonplaats plaatsnaam stad gemeente poststed postort kaupunki kunta "
    "miasto miejscowosc obec mesto varos telepules oras localitate sehir kota город місто град πολη "
    "*市区町村* *市町村* 都市 *城市* 도시 المدينة مدينة עיר ישוב",
    "country": "country countries nation land staat pays pais paese nazione kraj страна 国 国名 国家 국가",
    "origin": "origin birth home nationality owner flag herkunft* cuisine",
    "house number": "housenumber hausnummer hausnr huisnummer husnummer civico дом",
    "offer": "payment* pay pago pagos pagamento paiement *zahlung* service services servicios amenities facilities "
    "features equipment languages accepted accepts оплат* *支払* *결제*",
    "free text": "guess verbatim freetext comment comments remark remarks note notes bemerkung* observaciones",
    "main": "main macro major primary principal principale haupt* hoofd* *大类* *大分類* *대분류*",
    "status": "status statut *状態* *状态* *상태* статус",
    "address": "*address* addr* street* road roadname *adres* *strasse* straat* gate gata osoite* rue voie via vial "
    "calle direccion domicilio indirizzo endereco morada rua logradouro ulica ulice utca cim sokak cadde alamat "
    "адрес* улица вулиця διευθυνση οδος *住所* *所在地* *地址* *方書* *주소* *소재지* *도로명* *지번* *ที่อยู่* "
    "*ที่ตั้ง* *ถนน* عنوان العنوان شارع الشارع כתובת רחוב",
    "code": "id ids *code cod cd codigo codice kod kodu koodi no nr num number nummer numero ref код номер κωδικος "
    "*コード* *番号* *编号* *編號* *代码* *代碼* *编码* *코드* *번호* *รหัส* رمز الرمز رقم كود",
    "description": "desc descr* descriz* *description *beschreibung *omschrijving beskriv* kuvaus opis popis leiras "
    "aciklama* note notes comment* remark* summary details bemerkung* описание опис περιγραφη *説明* *概要* *備考* "
    "*描述* *简介* *簡介* *說明* *说明* *备注* *설명* *소개* *비고* *รายละเอียด* وصف الوصف תיאור",
    "other party": "owner owners ownername admin* contact* user* author* creator editor manager operator agency "
    "provider parent file* image* photo* icon marker style layer source geometry betreiber* trager* gestionnaire "
    "proprietaire titular *管理者* *運営* *設置者* *団体名* *联系* *聯絡* *负责* "
    "*관리기관* *제공기관* *운영기관* *대표자* *담당* *ผู้* *姓名* *氏名* *管理人* *성명*",
    "surroundings": "country state province region county district borough ward city municipality "
    "countryname statename regionname countyname districtname wardname cityname "
    "gemeinde* kreis* bezirk* bundesland* gemeente* kommun* commune departement municipio provincia comune regione "
    "distrito barrio bairro il ilce mahalle район регион область город *都道府県* *市区町村* *市町村* *区县* *城市* "
    "*省份* *縣市* *行政区* *시도* *시군* *읍면동* *자치구* *행정동* *법정동* *จังหวัด* *อำเภอ* *ตำบล* "
    "المدينة المنطقة المحافظة الحي",
    "variant": "alt alternate alternative old former short abbr ascii sort en eng english latin kana *カナ* *かな* "
    "*フリガナ* *ふりがな* *よみ* *英語* *英文* *영문* *อังกฤษ*",
    "time": "hours hour *time times date day days open opens opening closes closing schedule updated created "
    "timezone mon tue wed thu thur fri sat sun *day *zeiten *zeit *datum *tijden *tider horaire* horario* orari* "
    "godziny saat* часы время режим график *時間* *时间* *曜日* *休日* *休館* *시간* *휴무* *휴관* *일자* *เวลา* ساعات",
    "fame": "passengers ridership boardings entries footfall attendance visits checkins review reviews ratings votes "
    "likes views pageviews sitelinks besucher* fahrgaste bewertungen visiteurs visitantes отзывов *乗降* *利用者数* "
    "*来場者* *客流* *评论数* *방문자* *방문객* *이용객*",
    "size": "stars capacity seats beds rooms students pupils enrollment enrolment employees inhabitants residents "
    "magnitude mag prominence height hohe hauteur altezza hoogte wysokosc высота kapazitat habitants habitantes "
    "abitanti inwoners capacite capacidad nufus ludnosc *定員* *収容* *评分* *수용인원* *평점* *ประชากร* السكان",
    "extent": "acres acreage hectares hectare sqft sqm sqkm superficie flache oppervlakte площадь *面積* *面积* *면적*",
    "elevation": "elevation elev ele altitude alt altitud altura metres meters *標高* *海拔* *해발*",
    "place": "place location site spot venue attraction destination chapter heading lugar sitio local lieu luogo "
    "miejsce misto locatie tempat lokasi место объект *場所* *スポット* *地点* *地點* *景点* *景點* *장소* *สถานที่*",
    "style": "*color *colour *farbe couleur colore cor kleur kolor цвет 色 *颜色* *색상*",
    "marker": "marker icon sym symbol pin",
    "acclaim": "ratings valoracion puntuacion calificacion avaliacao valutazione voto ocena hodnoceni puan sterne "
    "estrellas estrelas etoiles stelle оценка *評価* *評分* *별점* *คะแนน*",
    "favor": "fav favorit* favourite* featured highlight* must* top starred recommended destacado destaque priorit* "
    "priorid* importan* приоритет *おすすめ* *推荐* *必去* *추천*",
    "rank": "rank ranking rang scalerank *순위* *順位* *排名*",
}


def _plain(text: str) -> str:
    if re.search("[\u0e00-\u0e7f]", text):  # Thai words are told apart by their marks.
        return re.sub(r"[^\u0e00-\u0e7fa-z]+", " ", unicodedata.normalize("NFC", text[:200]).lower()).strip()
    # "Facility" and "name" would otherwise be read as "description".
    return re.sub(r"(?<=시설)|(?<=[a-z])(?=[^\0-\u2e7f])|(?<=[^\0-\u2e7f])(?=[a-z\d])", " ", " ".join(words(text)))


def _pattern(part: str) -> str:
    start, end = "" if part.startswith("*") else r"(?<!\S)", "" if part.endswith("*") else r"(?!\S)"
    return start + re.escape(_plain(part.strip("*"))) + end


@lru_cache(maxsize=len(_PARTS))
def _expression(topic: str) -> re.Pattern[str]:
    return re.compile("|".join(map(_pattern, _PARTS[topic].split())))


@lru_cache(maxsize=50_000)
def is_about(header: str, *topics: str) -> bool:
    """Say whether a part of a header belongs to any of the topics in `_PARTS`.

    >>> is_about("관광지명", "name"), is_about("PARKNAME", "name"), is_about("소재지도로명주소", "address", "code")
    (True, True, True)
    """
    own = _plain(header.removeprefix("attributes.").removeprefix("properties."))
    return own.count(" ") < 8 and any(_expression(topic).search(own) for topic in topics)
