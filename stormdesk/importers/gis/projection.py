"""Coordinate systems: finding the one that a file or a person names, and turning its x and y into degrees."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

if TYPE_CHECKING:
    from pyproj import CRS

Unprojection = Callable[[float, float], Point]  # given x and y; what cannot be converted comes back infinite

_CODE = re.compile(r"(?:(?P<authority>epsg|esri|wkid|srid)\W*)?(?P<code>\d{4,6})", re.IGNORECASE)
_DEFINITION = re.compile(r"\+proj=|\[|^urn:|^https?:", re.IGNORECASE)
_NAME_SPELLINGS = {"feet": "ft", "foot": "ft", "ftus": "ft", "meters": "m", "metres": "m", "meter": "m"}
_IDLE_WORDS = {"state", "plane", "stateplane", "zone", "us", "survey"}
_NAMES_OFFERED = 6
_MARGIN_DEGREES = 1.0  # A system is used a little beyond the area that it was made for.


class System:
    """A coordinate system."""

    def __init__(self, crs: "CRS") -> None:
        import pyproj
        from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

        set_network_enabled(False)  # PROJ could otherwise be set to fetch its grids
        self.name = brief(crs.name, 80)
        self.definition = crs.to_wkt()
        self.is_in_degrees = crs.is_geographic
        self._area = crs.area_of_use
        self._transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)

    def point(self, x: float, y: float) -> Point:
        lon, lat = self._transformer.transform(x, y)
        return lat, lon

    def is_meant_for(self, point: Point) -> bool:
        """Whether the point is in the area that the system was made for, or that area is not known."""
        if self._area is None:
            return True
        lat, lon = point
        west, south, east, north = self._area.bounds
        width = (east - west) % 360 or 360
        is_in_width = (lon - west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        return is_in_width and south - _MARGIN_DEGREES <= lat <= north + _MARGIN_DEGREES


def in_degrees(x: float, y: float) -> Point:
    return y, x


def stated_system(text: str) -> System | None:
    """The system that a code or a definition gives. None if it is not known."""
    import pyproj

    text = text.strip()
    code = _CODE.fullmatch(text)
    spellings = [text]
    if code:
        spellings = [f"EPSG:{code['code']}", f"ESRI:{code['code']}"]
    elif not _DEFINITION.search(text):
        return None  # PROJ would take the nearest name, which is a guess
    for spelling in spellings:
        with suppress(pyproj.exceptions.ProjError, UnicodeError):
            crs = pyproj.CRS.from_user_input(spelling)
            if crs.is_projected or crs.is_geographic:
                return System(crs)
    return None


def named_system(typed: str) -> System:
    """The system that a person gives by its code, its definition or its name. A name must fit only one."""
    system = stated_system(typed)
    if system:
        return system
    words = _name_words(typed)
    fitting = {code: name for code, name in _projected_systems().items() if words and words <= _name_words(name)}
    exact = [code for code, name in fitting.items() if name.casefold() == typed.strip().casefold()]
    codes = exact[:1] or list(fitting)
    if len(codes) > 1:
        shortest = sorted(codes, key=lambda code: len(fitting[code]))[:_NAMES_OFFERED]
        offered = "; ".join(f"{code} for {fitting[code]}" for code in shortest)
        raise Refusal(f'{len(codes):,} coordinate systems fit "{brief(typed)}". Give the code of one: {offered}')
    if codes:
        system = stated_system(codes[0])
    if system is None:
        raise Refusal(f'"{brief(typed)}" is not a known coordinate system. Give its EPSG code, such as 2264')
    return system


def _name_words(name: str) -> set[str]:
    """The words of a name, with its unit. A name says when its system is in feet, but not when it is in meters."""
    words = {_NAME_SPELLINGS.get(word, word) for word in re.findall(r"[a-z]+|\d+", name.casefold())}
    if "/" in name and "ft" not in words:
        words.add("m")
    return words - _IDLE_WORDS


@cache
def _projected_systems() -> dict[str, str]:
    """Each one's name, by its code."""
    from pyproj.database import query_crs_info
    from pyproj.enums import PJType

    found = query_crs_info(pj_types=PJType.PROJECTED_CRS)
    return {f"{each.auth_name}:{each.code}": each.name for each in found if each.auth_name in ("EPSG", "ESRI")}
