"""Made-up address points, for the benchmarks that need a large county.

Each town is a grid of streets with 200 houses to a street. Street names repeat from town to town, as real ones do.
"""

import csv
import random
import tempfile
from collections.abc import Iterator
from itertools import count, islice, product
from pathlib import Path

from stormdesk.app.importing import maps
from stormdesk.desk import Desk

HEADERS = ("Add_Number", "St_PreDir", "St_Name", "St_PosTyp", "Inc_Muni", "Post_Code", "Latitude", "Longitude")
SOUTHWEST = (41.0, -91.0)

_FIRST = (
    *("Alder", "Birch", "Cedar", "Elm", "Fern", "Hazel", "Iron", "Juniper", "Kings"),
    *("Laurel", "Maple", "Oak", "Pine", "Quail", "Rose", "Stone", "Thorn", "Willow"),
)
_SECOND = ("", " Hill", " Creek", " Ridge", " Hollow", "wood", "field", "brook", "dale", " Grove", " Valley", "crest")
_TYPES = ("St", "Ave", "Rd", "Ln", "Dr", "Ct")
_DIRECTIONS = ("", "", "", "N", "S")
_TOWN_ENDINGS = ("ton", "ville", "burg", " Falls", "port", " Springs")
_STREETS_A_TOWN = 100
_HOUSES_A_STREET = 200
_TOWNS_A_ROW = 5
_TOWN_DEGREES = 0.1


def houses(how_many: int) -> Iterator[tuple[str, ...]]:
    """Rows under HEADERS. A smaller number gives the start of a larger one's rows."""
    return islice(_all_houses(), how_many)


def write_houses(path: Path, how_many: int) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(HEADERS)
        writer.writerows(houses(how_many))
    return path


def load_houses(desk: Desk, how_many: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        import_houses(desk, write_houses(Path(folder, "houses.csv"), how_many))


def import_houses(desk: Desk, path: Path) -> None:
    """As `stormdesk import addresses` does it, in this process."""
    file = maps.read_file(path, "addresses", maps.choices_in(desk.op.setup), lambda _: None, apart=False)
    maps.import_file(desk, file, maps.RoadsChange())


def _all_houses() -> Iterator[tuple[str, ...]]:
    chance = random.Random(13)
    names = [(first + second, kind) for first, second, kind in product(_FIRST, _SECOND, _TYPES)]
    towns = [first + ending for ending, first in product(_TOWN_ENDINGS, _FIRST)]
    for place in count():
        row, column = divmod(place, _TOWNS_A_ROW)
        south = SOUTHWEST[0] + row * _TOWN_DEGREES
        west = SOUTHWEST[1] + column * _TOWN_DEGREES
        town = towns[place % len(towns)]
        for street, (name, kind) in enumerate(chance.sample(names, _STREETS_A_TOWN)):
            direction = chance.choice(_DIRECTIONS)
            for house in range(_HOUSES_A_STREET):
                lat = south + _TOWN_DEGREES * street / _STREETS_A_TOWN + chance.uniform(0, 0.0003)
                lon = west + _TOWN_DEGREES * house / _HOUSES_A_STREET / 2 + chance.uniform(0, 0.0001)
                yield str(1 + 3 * house), direction, name, kind, town, str(52000 + place), f"{lat:.6f}", f"{lon:.6f}"
