"""Writing an export of the operation's tables."""

from datetime import datetime
from pathlib import Path

from stormdesk.app.reporting.edition import edition_of
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.times import iso
from stormdesk.reports.document import Progress, ignore_progress, share
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports import formats
from stormdesk.reports.exports.table import Record
from stormdesk.reports.kinds import ALL, EXPORTS, SUMMARIES, load_builder, tables_in
from stormdesk.reports.saving import check_destination, save
from stormdesk.system.collector import collector_paused

FORMATS = {".csv": formats.as_csv, ".xlsx": formats.as_workbook, ".json": formats.as_json}
_NERIS = "Field names and incident types follow UL FSRI's NERIS framework where they apply. This is not a submission."


def write_export(
    kind: str, desk: Desk, out: Path, *, public: bool = False, progress: Progress = ignore_progress
) -> str:
    """Write the export and give its stamp. If it fails or is stopped, whatever was at `out` is untouched."""
    if kind not in EXPORTS:
        raise Refusal(f'"{kind}" is not an export. The exports are: {", ".join(EXPORTS[:-1])} and {ALL}.')
    check_destination(out, desk.path)
    ending = out.suffix.lower()
    if ending not in FORMATS:
        raise Refusal(f"Cannot write {out}: an export's name must end in {' or '.join(FORMATS)}.")
    if not can_hold(ending, kind):
        raise Refusal(f"Cannot write {out}: a CSV file holds one table. Use .xlsx or .json, or name one table.")

    with collector_paused():
        edition = edition_of(desk, public)
        progress(0.1)
        data = export_bytes(kind, ending, edition, desk.clock(), share(progress, 0.2, 0.9))
    progress(1)
    save(data, out)
    return edition.stamp


def export_bytes(kind: str, ending: str, edition: Edition, now: datetime, progress: Progress) -> bytes:
    """The contents of the export's file."""
    about = _about(edition, now)
    if kind in SUMMARIES:
        del about["neris"]
        data: bytes = load_builder(SUMMARIES[kind].writers[ending])(edition, about, progress)
        return data
    tables = {name: load_builder(table.builder)(edition) for name, table in tables_in(kind).items()}
    return FORMATS[ending](tables, about, progress)


def can_hold(ending: str, kind: str) -> bool:
    """Whether a file with this ending can hold the export. A CSV file holds one table."""
    return ending != ".csv" or kind != ALL


def _about(edition: Edition, now: datetime) -> Record:
    """What an export says about itself."""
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
