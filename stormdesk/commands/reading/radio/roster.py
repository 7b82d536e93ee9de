"""The units' names, indexed for finding them in a line."""

from functools import lru_cache

from stormdesk.model.ids import squeezed


class Roster:
    """The keys of the units, by the letters and digits of their names and by their numbers."""

    def __init__(self, keys: tuple[str, ...]) -> None:
        self.by_letters: dict[str, list[str]] = {}
        self.by_number: dict[int | None, list[str]] = {}
        for key in keys:
            self.by_letters.setdefault(squeezed(key), []).append(key)
            digits = "".join(filter(str.isdecimal, key))
            if digits:
                self.by_number.setdefault(int(digits), []).append(key)
        self.beginnings = {name[:size] for name in self.by_letters for size in range(1, len(name) + 1)}


@lru_cache(maxsize=8)
def roster_of(keys: tuple[str, ...]) -> Roster:
    return Roster(keys)
