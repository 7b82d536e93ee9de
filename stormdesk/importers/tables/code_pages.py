"""Guessing the code page of text that is not UTF-8, by which one makes it read most like some language.

A general detector needs paragraphs. An export may have only a few such words, among numbers and English headers.
"""

import re
from collections import Counter
from math import log

from msgspec import Struct

WINDOWS = "cp1252"
_WESTERN_CODE_PAGES = (WINDOWS, "mac_roman", "cp850")
_MARGIN_OVER_WINDOWS = 1.5  # another code page must read this much more naturally, since most files are from Windows
# Accented letters where the case fits the word, and punctuation where a writer would put it.
_NATURAL = re.compile(
    r"(?<![A-Z]{2})[àáâãäåæçèéêëíîïñóôõöøúûüß]|(?<![a-z])[ÀÁÂÄÅÆÇÈÉÊÍÑÓÔÖØÚÜ]|’(?=\w)|(?<!\w)[“‘]|[”’…](?!\w)"
    r"|(?<![a-z])[–—]|[–—](?![a-z])|(?<=\d)[°½¼¾]|[€£](?=\d)|[\xa0•]"
)
_WESTERN_ACCENTS = ("àáâãäçèéêëíîïñóôõöùúûüßœºª", "àèéìòù", "åæøäöüé")  # of languages that may share a file
_EASTERN_ACCENTS = (
    ("cp1250", "ąćęłńóśźż"),  # Polish
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž"),  # Czech and Slovak
    ("cp1250", "áéíóöőúüű"),  # Hungarian
    ("cp1250", "ăâîşţ"),  # Romanian
    ("cp1250", "čćđšž"),  # Croatian and Slovene
    ("cp1254", "âçğıi̇îöşü"),  # Turkish
)
_FEWEST_EASTERN_ACCENTS = 2  # different ones
_PUNCTUATION = "\xa0’‘“”„–—…°•«»€£№·、。，：；（）！？「」・\u3000،"

# The letters of each alphabet, the commonest first.
_CYRILLIC = "оаеинтрслвкмдпуяыгзбчйьжхцшюіщфэєїъё"
_ALPHABETS = {
    "cp1251": _CYRILLIC,
    "koi8_r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp1253": "αοιτενρσκηυπμλςίόάέδγήωύθχφώβξζψϊ",
    "cp1255": "יוהלרבתמאשנעםדקחפסכגטצןזךףץ",
    "cp1256": "اليمرونتبةعدسفحهقكشجأطصىخإضزثذغئءظؤآ",
    "cp874": "านรอกเง่ม้ยลวัดีทสติะหบปคแพุจขไูใชโื็์ถำผซึณธศญษภฟฉฐฝๆฮ",
}
_LETTER_DECAY = 0.89  # each letter is about this share as common as the one before it


class _Script(Struct, frozen=True):
    """A code page with two bytes to a character."""

    code_page: str
    everyday: tuple[bytes, bytes]  # the first and last of the few thousand characters in daily use
    commonest: str  # in speech, and in addresses and calls


_SCRIPTS = (
    _Script(
        "gb18030",
        (b"\xb0\xa1", b"\xd7\xf9"),
        "的一是不了在人有中大上下个到出生地为子小内外前后东西南北路街道号区市县镇村楼室层门口山河江海园店厂场"
        "院校站桥家房民火灾警水电线车树倒断落事故交通救援急伤病困被烟气漏淹积报时间类型址编名称医和新长安京",
    ),
    _Script(
        "cp950",
        (b"\xa4\x40", b"\xc6\x7e"),
        "的一是不了在人有中大上下個到出生地為子小內外前後東西南北路街道號區市縣鎮村樓段巷弄口山河台臺園店廠"
        "院校站橋家房民火災警水電線車樹倒斷落事故交通救護急傷病困受煙氣漏淹禍報時間類型址名稱醫和新安",
    ),
    _Script(
        "cp932",
        (b"\x88\x9f", b"\x98\x72"),
        "のにはをたがでてとしれいるなかっりーンルスイトラリ日一人大中上下出東西南北都府県市区町村丁目番地号"
        "通山川田本京火災事故救急助倒木電線水車建物交",
    ),
    _Script(
        "cp949",
        (b"\xb0\xa1", b"\xc8\xfe"),
        "이다의는에을하가고지기사서로한리자도대시수인전부정구동길번호층군읍면산강남북중화재교통급조신나무물차주택울",
    ),
)
_KANA = re.compile("[ぁ-ヶ]")

# The chance of meeting a character, for each kind.
_COMMONEST = 0.005
_EVERYDAY = 0.0002
_MARK = 0.01
_STRANGE = 0.00002  # in an alphabet
_RARE = 0.0000002  # of two bytes
_LEAST_FOR_A_BYTE = 0.008  # on average; below this, the text is not in that script
_FEWEST_BYTES = 4
_FEWEST_HIGH_SHARE = 0.5  # accents stand among plain letters, while another script fills whole words
_HIGH_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[A-Za-z]*+(?:[\x80-\xff]++[@-~]*+)++")
_HIGH_BYTE_RUN = re.compile(rb"[\x80-\xff]{3,}")
_FEWEST_BYTES_TO_DETECT = 40
_WORDS_SAMPLED = 300
_LONGEST_WORD = 120  # bytes


def other_script_of(sample: bytes) -> str:
    """The code page of text that is not in Latin letters; otherwise empty."""
    words = [word[:_LONGEST_WORD] for word in dict.fromkeys(_HIGH_WORD.findall(sample))][:_WORDS_SAMPLED]
    words = [word for word in words if word.decode(WINDOWS, "replace").strip(_PUNCTUATION)]
    high_bytes = sum(byte > 127 for word in words for byte in word)
    if high_bytes < _FEWEST_BYTES or high_bytes < _FEWEST_HIGH_SHARE * sum(map(len, words)):
        return ""
    text = b" ".join(words)
    likelihoods = {name: _alphabet_likelihood(text.decode(name, "replace"), _ALPHABETS[name]) for name in _ALPHABETS}
    likelihoods |= {script.code_page: _script_likelihood(text, script) for script in _SCRIPTS}
    best = max(likelihoods, key=likelihoods.__getitem__)
    paired_bytes = len(text) - len(text.decode(best, "replace"))
    if likelihoods[best] < max(high_bytes, 2 * paired_bytes) * log(_LEAST_FOR_A_BYTE):
        return _detected(sample)
    return best


def _detected(sample: bytes) -> str:
    """For the less usual code pages, given enough text in whole words."""
    if sum(map(len, _HIGH_BYTE_RUN.findall(sample))) < _FEWEST_BYTES_TO_DETECT:
        return ""
    from charset_normalizer import from_bytes

    detected = from_bytes(sample).best()
    return detected.encoding if detected else ""


def latin_code_page_of(sample: bytes) -> str:
    naturalness = {name: len(_NATURAL.findall(sample.decode(name, "replace"))) for name in _WESTERN_CODE_PAGES}
    best = max(naturalness, key=naturalness.__getitem__)
    if naturalness[best] <= naturalness[WINDOWS] * _MARGIN_OVER_WINDOWS:
        best = WINDOWS
    if any(_accents_in(sample, best) <= set(accents) for accents in _WESTERN_ACCENTS):
        return best
    for name, accents in _EASTERN_ACCENTS:
        found = _accents_in(sample, name)
        if len(found) >= _FEWEST_EASTERN_ACCENTS and found <= set(accents):
            return name
    return best


def _accents_in(sample: bytes, code_page: str) -> set[str]:
    characters = set(sample.decode(code_page, "replace").lower())
    return {character for character in characters if not character.isascii() and character not in _PUNCTUATION}


def _alphabet_likelihood(text: str, letters: str) -> float:
    """The logarithm of the chance of the text. A lone letter proves little, and a word keeps to one case and script."""
    total = 0.0
    for word in text.split(" "):
        bare = word.strip(_PUNCTUATION)
        total += (len(word) - len(bare)) * log(_MARK)
        has_one_case = bare.isupper() or bare[1:] == bare[1:].lower()
        is_a_word = has_one_case and not re.search("[A-Za-z]", bare)
        for character in bare.lower():
            if character.isascii():
                continue
            if not is_a_word or character not in letters:
                total += log(_STRANGE)
            elif len(bare) == 1:
                total += log(_LEAST_FOR_A_BYTE / 2)
            else:
                total += log((1 - _LETTER_DECAY) * _LETTER_DECAY ** letters.index(character))
    return total


def _script_likelihood(text: bytes, script: _Script) -> float:
    first, last = script.everyday
    total = 0.0
    for character, count in Counter(text.decode(script.code_page, "replace")).items():
        if character.isascii():
            continue
        stored = character.encode(script.code_page, "replace")
        is_kana = script.code_page == "cp932" and _KANA.match(character)
        if is_kana or character in script.commonest or character in _PUNCTUATION:
            chance = _COMMONEST
        elif len(stored) == 2 and first <= stored <= last:
            chance = _EVERYDAY
        else:
            chance = _RARE
        total += count * log(chance)
    return total
