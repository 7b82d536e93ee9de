"""What a zone suffix means, and how dates are written where a zone is."""

from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

_HOURS = {"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_HOURS |= {"AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_HOURS |= {"AKST": -9, "AKDT": -8, "HST": -10, "AWST": 8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
_REGIONS = {"AT": "Halifax", "ET": "New_York", "CT": "Chicago", "MT": "Denver", "PT": "Los_Angeles"}
_MONTH_FIRST_COUNTRIES = {"US", "PR", "GU", "AS", "VI", "MP", "UM", "CA", "PH", "FM", "MH", "PW"}
_MONTH_FIRST_ALIASES = ("America/", "US/", "Canada/", "UTC", "Etc/", "EST", "CST", "MST", "PST", "HST")


@cache
def zone_meant(suffix: str, home: ZoneInfo, year: int) -> tzinfo | None:
    """Systems write EST all year round, so an abbreviation of the home zone means its wall clock."""
    if suffix[0] in "+-":
        return timezone(int(suffix[0] + "1") * timedelta(hours=int(suffix[1:3]), minutes=int(suffix[3:]) % 60))
    own = {datetime(year, month, 15, tzinfo=home).tzname() or "" for month in (1, 7)}
    if suffix in own or f"{suffix[:-1]}ST" in own or suffix.replace("DT", "ST") in own:
        return home
    if suffix in _REGIONS:
        return ZoneInfo(f"America/{_REGIONS[suffix]}")
    return timezone(timedelta(hours=_HOURS[suffix])) if suffix in _HOURS else None


@cache
def writes_day_first(zone: ZoneInfo) -> bool:
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    for columns in (line.split("\t") for line in table.splitlines()):
        if columns[2:3] == [zone.key]:
            return columns[0] not in _MONTH_FIRST_COUNTRIES
    return not zone.key.startswith(_MONTH_FIRST_ALIASES)
