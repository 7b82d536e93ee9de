"""The exports there are, and the one way to write them."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from stormdesk.app.reporting.edition import edition_of
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.times import iso
from stormdesk.reports.document import Progress, share
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports import calls, formats, hours, records
from stormdesk.reports.exports.table import Data, Record
from stormdesk.reports.saving import check_destination, save
from stormdesk.system.collector import bulk

ALL = "all"
TABLES: dict[str, Callable[[Edition], Data]] = {
    "calls": calls.calls,
    "assignments": calls.assignments,
    "hours": hours.hours,
    "patients": records.patients,
    "log": records.log,
}
WITH_PROSE = ("log", ALL)  # these have what the after-action author wrote
FORMATS = {".csv": formats.as_csv, ".xlsx": formats.as_workbook, ".json": formats.as_json}
_NERIS = "Field names and incident types follow UL FSRI's NERIS framework where they apply. This is not a submission."


def write_export(kind: str, desk: Desk, out: Path, *, public: bool = False, progress: Progress | None = None) -> str:
    """Gives its stamp. If it fails or is stopped, whatever was at `out` is untouched."""
    ending = out.suffix.lower()
    if kind not in (*TABLES, ALL):
        raise Refusal(f'"{kind}" is not an export. The exports are: {", ".join(TABLES)} and {ALL}.')
    check_destination(out, desk.path)
    if ending not in FORMATS:
        raise Refusal(f"Cannot write {out}: an export's name must end in {' or '.join(FORMATS)}.")
    if (kind, ending) == (ALL, ".csv"):
        raise Refusal(f"Cannot write {out}: a CSV file holds one table. Use .xlsx or .json, or name one table.")
    progress = progress or (lambda _: None)
    with bulk():
        edition = edition_of(desk, public)
        progress(0.1)
        tables = {name: build(edition) for name, build in TABLES.items() if kind in (name, ALL)}
        data = FORMATS[ending](tables, _about(edition, desk.clock()), share(progress, 0.2, 0.9))
    progress(1)
    save(data, out)
    return edition.stamp


def _about(edition: Edition, now: datetime) -> Record:
    setup = edition.board.op.setup
    return {
        "stormdesk_export": 1,
        "operation": setup.name,
        "agency": setup.agency,
        "drill": setup.drill,
        "exported": iso(now, setup.zone),
        "time_zone": setup.zone.key,
        "journal_digest": edition.digest,
        "public": edition.public,
        "damage": edition.damage,
        "neris": _NERIS,
    }
