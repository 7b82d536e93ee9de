"""What a zone suffix means, and how dates are written where a zone is."""

from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

_HOURS_FROM_UTC = {
    **{"Z": 0, "UT": 0, "UTC": 0, "GMT": 0},
    **{"AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
    **{"AKST": -9, "AKDT": -8, "HST": -10},
    **{"WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3},
    **{"AWST": 8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
}
_CITIES = {"AT": "Halifax", "ET": "New_York", "CT": "Chicago", "MT": "Denver", "PT": "Los_Angeles"}
_MONTH_FIRST_COUNTRIES = {"US", "PR", "GU", "AS", "VI", "MP", "UM", "CA", "PH", "FM", "MH", "PW"}
_MONTH_FIRST_ALIASES = ("America/", "US/", "Canada/", "UTC", "Etc/", "EST", "CST", "MST", "PST", "HST")


@cache
def zone_meant(suffix: str, home: ZoneInfo, year: int) -> tzinfo | None:
    """The zone of an abbreviation, or of an offset as +hhmm; None if it is not known."""
    if suffix[0] in "+-":
        offset = timedelta(hours=int(suffix[1:3]), minutes=int(suffix[3:]) % 60)
        return timezone(-offset if suffix[0] == "-" else offset)
    # Systems write EST all year round, so any abbreviation of the home zone means its wall clock.
    home_names = {datetime(year, month, 15, tzinfo=home).tzname() for month in (1, 7)}
    if home_names & {suffix, f"{suffix[:-1]}ST", suffix.replace("DT", "ST")}:
        return home
    if suffix in _CITIES:
        return ZoneInfo(f"America/{_CITIES[suffix]}")
    if suffix in _HOURS_FROM_UTC:
        return timezone(timedelta(hours=_HOURS_FROM_UTC[suffix]))
    return None


@cache
def writes_day_first(zone: ZoneInfo) -> bool:
    """Goes by the zone's country; or by its name, if it is an alias, which the table of countries leaves out."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    for line in table.splitlines():
        if not line or line.startswith("#"):
            continue
        country, _, name = line.split("\t")[:3]
        if name == zone.key:
            return country not in _MONTH_FIRST_COUNTRIES
    return not zone.key.startswith(_MONTH_FIRST_ALIASES)
