"""The fields of an address file, and the headers that each goes by.

Counties build their headers from the same few parts, shortened in every way: HOUSE_NUM, HseNo, SitusAddNumber.
So a field's names are patterns, matched against a header with its case, spaces and punctuation taken out.
"""

import re
from functools import lru_cache

from stormdesk.importers.tables.header_names import header_words

ADDRESS_FIELDS = {
    "number": "House number",
    "street": "Street",
    "address": "Or whole address",
    "town": "Town",
    "other_town": "Other town",
    "postcode": "ZIP code",
    "lat": "Latitude or Y",
    "lon": "Longitude or X",
    "geometry": "Or shape as text",
    "pre_direction": "Direction before",
    "type": "Street type",
    "post_direction": "Direction after",
    "pre_type": "Type before",
    "pre_modifier": "Word before",
    "separator": "Joining words",
    "post_modifier": "Word after",
    "number_prefix": "Before the number",
    "number_suffix": "After the number",
    "name": "Landmark",
    "left_from": "Left, from",
    "left_to": "Left, to",
    "right_from": "Right, from",
    "right_to": "Right, to",
    "left_town": "Left town",
    "right_town": "Right town",
    "left_postcode": "Left ZIP code",
    "right_postcode": "Right ZIP code",
}
OTHER_SPELLINGS = {"x": "lon", "y": "lat", "city": "town", "zip": "postcode", "wkt": "geometry"}  # for --map
BEFORE_THE_NAME = ("pre_modifier", "pre_direction", "pre_type", "separator")
AFTER_THE_NAME = ("type", "post_direction", "post_modifier")
RANGE_ENDS = ("left_from", "left_to", "right_from", "right_to")

SURE = 60  # the least score of a header that can hardly mean anything else

_ADDRESS = "(?:address|addres|addre|addrs|addr|adrs|adr|add|ad)"
_SITE = "(?:situs|site|sit|property|prop|parcel|prcl|par|physical|phys|phy|location|loc|premise|prems|prem|dlvry)"
_STREET = "(?:street|stree|stre|strt|str|stn|st|road|rd|fea|fe|f|s)"
_NUMBER = "(?:number|numbe|numbr|numb|num|nmbr|nbr|no|nu|nr)"
_NAME = "(?:name|nam|nme|nm|na)"
_WHOLE = "(?:full|ful|complete|comp|cplt|com|whole|whol|concat|combined|label)"
_HOUSE = f"(?:house|hse|hs|h|{_ADDRESS}|a|street|strt|str|st|situs|civic)"
_BUILDING = f"(?:building|bldg|bld|structure|struct|municipal|mun|s|fe|{_SITE})"
_PRE = "(?:prefix|prefx|pref|pre|pfx|pr)"
_POST = "(?:post|pos|suffix|sufix|suffx|suff|sufx|suf|sfx|su)"
_DIRECTION = "(?:directional|direction|directio|directi|direct|directn|dire|dir|dr|d)"
_TYPE = "(?:type|typ|ty|tp|t)"
_OF_A_STREET = f"(?:{_STREET}{_NAME}?)?"
_CODE = "(?:code|cd|abbr)?"
_COMMUNITY = "community|communit|commun|cmnty|cmty|comm|com|locality"
_MUNICIPALITY = "municipality|municipali|municipal|munic|muni|mun|village|borough|township|twp"
_TOWN = f"(?:city|cit|town|tow|{_COMMUNITY}|{_MUNICIPALITY}){_NAME}?"
_ZIP = "(?:zip|zipcode|zipcd|postcode|postalcode|postal|zcta)"
_LEFT = "(?:left|lf|lt|l)"
_RIGHT = "(?:right|rgt|rt|r)"
_FROM = "(?:from|frm|fr|f|low|lo|min|begin|beg|start)"
_TO = "(?:to|t|high|hi|max|end)"
_RANGE = f"(?:{_ADDRESS}{_NUMBER}?|hn|house{_NUMBER}?|{_NUMBER}|range|block|blk)"
_AXIS_OF = "(?:point|coord|coordinate|centroid|center|cent|gps|geo|map|stateplane|sp|utm|dd|wgs|geometry)"


def _range_end(side: str, end: str) -> str:
    orders = (
        f"{side}{_RANGE}?{end}{_RANGE}?",
        f"{end}{_RANGE}?{side}{_RANGE}?",
        f"{_RANGE}(?:{side}{end}|{end}{side})",
    )
    return "|".join(orders)


def _sided(side: str, what: str) -> str:
    return f"{side}(?:{what})|(?:{what}){side}"


# Each field's patterns, best first, with their scores.
_NAMES: dict[str, dict[str, int]] = {
    "number": {
        f"{_WHOLE}?{_HOUSE}{_NUMBER}(?:{_WHOLE}|text|txt)?": 100,
        f"{_BUILDING}{_NUMBER}|{_HOUSE}{_NUMBER}(?:new|base|bs|int)": 78,
        f"{_NUMBER}{_ADDRESS}|{_WHOLE}?house{_WHOLE}?|hous|hse|hn|hsn|hsnm|san": 85,
        "number|num|numb|nbr": 75,
        f"{_WHOLE}?{_ADDRESS}|{_SITE}|{_STREET}|no|an|label|municipal|civic": 45,
    },
    "street": {
        f"{_WHOLE}{_STREET}{_NAME}?|{_STREET}{_NAME}?{_WHOLE}{_NAME}?": 100,
        f"{_STREET}{_NAME}|street|road|{_WHOLE}{_NAME}|{_NAME}{_WHOLE}": 90,
        f"{_STREET}|(?:base|{_ADDRESS}){_NAME}|sn|fsn|lsn|core": 70,
        f"{_NAME}|{_WHOLE}|{_WHOLE}?{_ADDRESS}|{_SITE}": 45,
    },
    "address": {
        f"{_WHOLE}{_SITE}?{_STREET}?{_ADDRESS}|{_ADDRESS}{_WHOLE}|{_SITE}{_ADDRESS}": 100,
        f"{_STREET}?{_ADDRESS}(?:line)?|situs": 90,
        f"{_SITE}|{_WHOLE}?{_STREET}{_NAME}?|{_WHOLE}{_NAME}?": 65,
    },
    "number_prefix": {f"{_HOUSE}?{_NUMBER}{_PRE}|{_PRE}{_HOUSE}?{_NUMBER}": 80},
    "number_suffix": {f"{_HOUSE}?{_NUMBER}(?:{_POST}|ext)|house{_POST}{_CODE}|fraction|fractional|frac|half|hns": 80},
    "pre_direction": {
        f"{_OF_A_STREET}(?:{_PRE}{_DIRECTION}|{_DIRECTION}{_PRE}){_CODE}|prd|pd|pdir|fedirp": 90,
        f"{_OF_A_STREET}{_PRE}{_CODE}": 65,
    },
    "post_direction": {
        f"{_OF_A_STREET}(?:{_POST}{_DIRECTION}|{_DIRECTION}{_POST}){_CODE}|pod|sd|fedirs": 90,
        f"{_OF_A_STREET}quad(?:rant)?": 90,
        f"{_OF_A_STREET}{_POST}{_CODE}": 62,
    },
    "direction": {f"{_OF_A_STREET}{_DIRECTION}{_CODE}": 80},  # It does not say on which side of the name it goes.
    "pre_type": {f"{_OF_A_STREET}(?:{_PRE}{_TYPE}|{_TYPE}{_PRE}){_CODE}|stp": 90, f"{_OF_A_STREET}{_PRE}": 40},
    "type": {
        f"{_OF_A_STREET}(?:{_POST}{_TYPE}|{_TYPE}{_POST}){_CODE}|sts": 100,
        f"{_STREET}{_NAME}?{_TYPE}{_CODE}": 90,
        f"{_OF_A_STREET}{_POST}{_CODE}": 70,
        "type|typ|st|mode": 50,
    },
    "pre_modifier": {f"{_OF_A_STREET}{_PRE}mod(?:ifier)?|prm": 80},
    "separator": {f"{_OF_A_STREET}{_PRE}{_TYPE}?sep(?:arator)?": 80},
    "post_modifier": {f"{_OF_A_STREET}{_POST}mod(?:ifier)?|pom": 80},
    "town": {
        "(?:postal|post|zip|usps|s|p)?(?:city|town)(?:name|nam|nm|situs|label)?": 100,
        f"(?:postal|post|pstl|zip|msag){_TOWN}|msag": 90,
        f"(?:inc|incorporated)?{_TOWN}": 80,
        f"{_TOWN}(?:postal?|long|l)|[a-z]{{2,3}}city|[pm]cn|mcd|(?:postal|msag|po|zip){_NAME}|postoffice?": 62,
        f"jurisdiction|juris|place{_NAME}?|venue": 50,
    },
    "postcode": {_ZIP: 90},
    "name": {f"(?:landmark|landmk|lmk|poi){_NAME}?|(?:common|business|facility|building|bldg){_NAME}": 80},
    "lat": {f"{_AXIS_OF}*(?:latitude|lat){_AXIS_OF}*": 100, f"{_AXIS_OF}*(?:y|northing|north){_AXIS_OF}*": 80},
    "lon": {
        f"{_AXIS_OF}*(?:longitude|long|lon|lng){_AXIS_OF}*": 100,
        f"{_AXIS_OF}*(?:x|easting|east){_AXIS_OF}*": 80,
    },
    "left_from": {_range_end(_LEFT, _FROM): 90, f"{_FROM}{_RANGE}|{_RANGE}{_FROM}|from": 60},
    "left_to": {_range_end(_LEFT, _TO): 90, f"{_TO}{_RANGE}|{_RANGE}{_TO}|to": 60},
    "right_from": {_range_end(_RIGHT, _FROM): 90},
    "right_to": {_range_end(_RIGHT, _TO): 90},
    "left_town": {_sided(_LEFT, f"(?:postal|post|msag|inc)?{_TOWN}"): 90},
    "right_town": {_sided(_RIGHT, f"(?:postal|post|msag|inc)?{_TOWN}"): 90},
    "left_postcode": {_sided(_LEFT, _ZIP): 90},
    "right_postcode": {_sided(_RIGHT, _ZIP): 90},
}
_PADDING = f"(?:{_SITE}|{_ADDRESS}|parsed|[sp]){{1,2}}"  # It may be run together with any name.
_PARCEL_NUMBER = re.compile(f"(?:parcel|prcl|par|property|prop){_NUMBER}$")
_PADDING_COST = 5
_SKIPPED_WORD_COST = 6

# An owner's address for the tax bill may be in another state, and a cross street is not the street.
_ELSEWHERE = re.compile(
    r"mail|owner|\bown|\bownr|taxpayer|\bbill|grant(?:or|ee)|alias|\balt\b|\bold|\bprev|former|cross|\bx ?st|intersect"
)
# These words make a header that ends like a field's into something else, as with UNIT_NUM and COUNTY_NAME.
_OTHER_THINGS = re.compile(
    r"\b(?:unit|apt|apartment|suite|room|floor|lot|block|box|phone|id|objectid|fid|pin|apn|account|acct|map|tax|book"
    r"|page|route|county|state|district|ward|zone|sub|subdivision|first|last|user|editor|esn|zip|city|town|record|row"
    r")\b"
)


def is_elsewhere(header: str) -> bool:
    """Whether a column is about some other place than the row's own."""
    return bool(_ELSEWHERE.search(" ".join(_words(header))))


def is_another_thing(header: str) -> bool:
    words = _words(header)
    return bool(_OTHER_THINGS.search(" ".join(words)) or _PARCEL_NUMBER.search("".join(words)))


@lru_cache(maxsize=20_000)
def header_score(header: str, field: str) -> float:
    """From 0 to 100. Words at the start that are not understood, such as a table's name, cost a little each."""
    words = _words(header)
    if _PARCEL_NUMBER.search("".join(words)):
        return 0
    best = 0.0
    for skipped in range(len(words)):
        is_last_word = 0 < skipped == len(words) - 1
        if is_last_word and _OTHER_THINGS.fullmatch(words[skipped - 1]):
            break
        key = "".join(words[skipped:])
        for pattern, score in _NAMES[field].items():
            if re.fullmatch(pattern, key):
                best = max(best, score - skipped * _SKIPPED_WORD_COST)
            elif re.fullmatch(f"{_PADDING}(?:{pattern})", key):
                best = max(best, score - skipped * _SKIPPED_WORD_COST - _PADDING_COST)
    return best


def _words(header: str) -> list[str]:
    """Without the table's name that a join puts first, a unit in brackets, or the numbers that tell columns apart."""
    own_name = re.sub(r"\s*[(\[].*[)\]]$", "", header).rstrip(".").rpartition(".")[2]
    return [word for word in header_words(own_name) if not word.isdigit()]
