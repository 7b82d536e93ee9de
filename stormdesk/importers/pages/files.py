"""Reading a file of calls that may be a dispatch page and not a table."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from stormdesk.importers.looks import names_a_street
from stormdesk.importers.pages.mail import MOST_BYTES, is_message
from stormdesk.importers.pages.page import LONGEST_PAGE, read_message
from stormdesk.importers.pages.vocabulary import field_of
from stormdesk.importers.reading import Progress, Reading
from stormdesk.importers.tables.files import read_bytes, read_table
from stormdesk.importers.tables.grid import Table
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord

_TEXT_ENDINGS = ("", ".txt", ".eml", ".htm", ".html", ".page")
_FEWEST_COLUMNS = 3


@dataclass(frozen=True)
class PageFile(Table):
    """A file that may be a page. It has headers and rows only if it could be read as a table too."""

    content: bytes = b""
    file_name: str = ""


def read_calls_file(path: Path, progress: Progress = None) -> Table:
    """As `read_table`, but an e-mail, or a short text that is no plain table, is given as a PageFile."""
    try:
        is_small = path.is_file() and path.stat().st_size <= MOST_BYTES
        content = path.read_bytes() if is_small else b""
    except OSError:
        content = b""
    if is_message(content):
        return PageFile((), [], content=content, file_name=path.name)
    if not content.strip() or len(content) > 4 * LONGEST_PAGE or path.suffix.lower() not in _TEXT_ENDINGS:
        return read_table(path, progress)
    try:
        table = read_bytes(content, str(path), progress)
    except Stopped:
        raise
    except Refusal:
        if content.lstrip()[:2] in (b"<?", b'{"', b"[{") or b"\0\0\0" in content:
            raise
        table = Table((), [])
    if _is_plainly_a_table(table) and not _has_an_address_label(content):
        return table
    return PageFile(**vars(table), content=content, file_name=path.name)


def _has_an_address_label(content: bytes) -> bool:
    """A closing report has a table of its units' times, under its labeled lines."""
    labels = re.findall(r"(?m)^[ \t]*([A-Za-z][A-Za-z ]{0,30}):", content.replace(b"\0", b"").decode("ascii", "ignore"))
    return any(field_of(label) == "address" for label in labels)


def _is_plainly_a_table(table: Table) -> bool:
    """It has a row of headings over its values, or else several rows of the same columns."""
    if len(table.headers) < 2 or not table.rows:
        return False
    first_cells = [table.headers[0], *(row.cells[0] for row in table.rows)]
    labels = [cell for cell in first_cells if field_of(cell.partition(":")[0])]
    has_pairs = any(field_of(cell.partition(":")[0]) for cell in table.headers if ":" in cell)
    if has_pairs or len(labels) > max(1, len(first_cells) // 4):
        return False
    filled = [sum(map(bool, row.cells)) for row in table.rows]
    if table.headed:
        return max(filled) > 1 and not any(map(names_a_street, table.headers))
    addresses = [row for row in table.rows if any(map(names_a_street, row.cells))]
    return len(table.rows) > 1 and min(filled) >= _FEWEST_COLUMNS and len(addresses) != 1


def read_page_file(file: PageFile, setup: Setup, now: datetime, live: bool) -> Reading[CallRecord] | None:
    """None if the file is to be read as a table after all. In a watched folder, a page that is not read is a call."""
    page = read_message(file.content, setup, now)
    if page.records:
        unplaced = [record for record in page.records if not (record.address or record.point or record.follows)]
        warnings = [f"The page for {record.cad_id} gives no address." for record in unplaced]
        warnings += [doubt for call in page.calls for doubt in call.picks.doubts]
        return Reading(list(page.records), len(page.records), {}, warnings=warnings)
    is_mail = is_message(file.content)
    has_a_field = any(call.picks.values for call in page.calls)
    if live and not page.is_letter and (is_mail or has_a_field):
        return Reading([page.unread_record(now)], 1, {}, warnings=[f"{file.file_name} was not read: {page.cause}."])
    if len(file.headers) > 1 and not is_mail:
        return None
    if is_mail:
        raise Refusal(f"{file.file_name} is not a dispatch page that can be read: {page.cause}.")
    raise Refusal(f"{file.file_name} is not a table of calls, or a dispatch page that can be read: {page.cause}.")
