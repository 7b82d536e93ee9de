"""A county's CAD, which exports its open calls to one file."""

import csv
import os

from tests.night.words import OUR_TOWN

COLUMNS = ("id", "received", "nature", "address", "city", "units", "dispatched", "comments")


class Cad:
    """Every call that it has had, and which of them it now lists."""

    def __init__(self, path):
        self.path = path
        self.rows = {}
        self.listed = []
        self._exports = 0

    def put(self, cad_id, cells, received):
        """A new call, a change to one, or the return of one that had left."""
        first = {"id": cad_id, "received": received, "city": OUR_TOWN}
        self.rows[cad_id] = self.rows.get(cad_id, dict.fromkeys(COLUMNS, "") | first) | cells
        if cad_id not in self.listed:
            self.listed.append(cad_id)

    def drop(self, cad_id):
        if cad_id in self.listed:
            self.listed.remove(cad_id)

    def export(self):
        rows = [self.rows[each] for each in self.listed]
        with self.path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, COLUMNS)
            writer.writeheader()
            writer.writerows(rows)
        # Two exports within one tick of the file system's clock must still look different.
        self._exports += 1
        os.utime(self.path, (1_780_000_000 + 2 * self._exports,) * 2)
        return rows
