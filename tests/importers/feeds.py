"""A CAD that exports its open calls, and a desk that watches them."""

import os

from stormdesk.app.importing.feed import Feed

HEAD = "id,received,nature,address,city,units,comments\n"


def row(number, nature="Tree down", city="Oakton", units="", comments=""):
    return f'F{number},2026-06-01 13:{number:02},{nature},{number} Oak St,{city},{units},"{comments}"\n'


class Cad:
    def __init__(self, path, clock):
        self.path, self.clock = path, clock

    def export(self, *rows, text=None):
        """A minute passes, and CAD writes the file again."""
        self.clock.advance(minutes=1)
        self.path.write_text(HEAD + "".join(rows) if text is None else text, encoding="utf-8")
        os.utime(self.path, (self.clock().timestamp(),) * 2)


class Watcher:
    def __init__(self, cad, desk, only="", close_gone=False):
        self.cad, self.desk = cad, desk
        self.feed = Feed(cad.path, only, settle=False, close_gone=close_gone)

    def look(self):
        snapshot = self.feed.poll(self.desk.op.setup, self.desk.clock(), self.desk.op.units)
        return snapshot.apply(self.desk) if snapshot else ""

    def sees(self, *rows, text=None):
        self.cad.export(*rows, text=text)
        return self.look()
