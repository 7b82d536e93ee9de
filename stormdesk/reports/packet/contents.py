"""Which files a packet has, and what it leaves out. Their names come from the registry, and never from typed text."""

from collections.abc import Iterator

from msgspec import Struct

from stormdesk.model.phrases import counted
from stormdesk.reports.edition import Edition
from stormdesk.reports.kinds import ALL, EXPORTS, REPORTS, TABLES, Report, load_builder

_TABLES_FOLDER = "tables"
_ALWAYS_LEFT_OUT = {
    "Blank forms": "The Reports menu prints them.",
    "The operation's own file": "Keep it. Everything here was made from it, and the digest is checked against it.",
}


class PacketFile(Struct, frozen=True, kw_only=True):
    """One file to write."""

    name: str  # its path within the packet, whose ending picks the format
    kind: str  # the registry's name for the report or the export
    about: str
    is_export: bool = False
    blank: bool = False


class Contents(Struct):
    """The files of a packet, and the reason for each thing that is left out, by its title."""

    files: list[PacketFile] = []
    left_out: dict[str, str] = {}


WORKBOOK = PacketFile(name="data.xlsx", kind=ALL, about="Every table of data, in one workbook.", is_export=True)
_JSON = PacketFile(name="data.json", kind=ALL, about="The same tables, for another program to read.", is_export=True)


def files_of(kind: str, report: Report, *, with_blank: bool = False) -> Iterator[PacketFile]:
    """A report's PDF, and a Word file too if it is one that its author goes on writing."""
    about = f"{report.title}. {report.about}".strip()
    yield PacketFile(name=f"{kind}.pdf", kind=kind, about=about)
    if with_blank and report.has_blank:
        yield PacketFile(name=f"{kind}-blank.pdf", kind=kind, about=f"{report.title}, blank.", blank=True)
    if report.has_prose:
        yield PacketFile(name=f"{kind}.docx", kind=kind, about=f"{report.title}, to edit in Word.")


def contents_of(edition: Edition) -> Contents:
    contents = Contents()
    for kind, report in REPORTS.items():
        lacking = load_builder(report.needs)(edition.board.op) if report.needs else ""
        if lacking:
            contents.left_out[report.title] = lacking
            continue
        contents.files += files_of(kind, report)
        if kind in EXPORTS:
            about = f"{report.title}, as a workbook."
            contents.files.append(PacketFile(name=f"{kind}.xlsx", kind=kind, about=about, is_export=True))
    contents.files += WORKBOOK, _JSON
    _add_tables(contents, edition)
    contents.left_out |= _ALWAYS_LEFT_OUT
    return contents


def _add_tables(contents: Contents, edition: Edition) -> None:
    empty = []
    for kind, table in TABLES.items():
        rows = len(load_builder(table.builder)(edition).records)
        if not rows:
            empty.append(table.title)
            continue
        about = f"{table.title}: {counted(rows, 'row')}."
        contents.files.append(PacketFile(name=f"{_TABLES_FOLDER}/{kind}.csv", kind=kind, about=about, is_export=True))
    if empty:
        contents.left_out["Tables with no rows"] = f"{', '.join(empty)}."
