"""A packet's index: what each file is, what was left out and why, and the journal's digest."""

from collections.abc import Iterable
from datetime import datetime

from stormdesk.model.times import clock_text
from stormdesk.reports.document import Block, Column, Document, DocumentTable, Passage, TableRow, Text, strong
from stormdesk.reports.edition import Edition
from stormdesk.reports.packet.contents import Contents

INDEX = "index.pdf"
PUBLIC_FOLDER = "public"
_TEXT_SIZE = 9
_PRIVATE = "These files are private: they may name callers and patients. Release only a public version."
_PUBLIC = "This is the public version. Read the author's own words before it is released."
_WITHHELD = "Callers, phone numbers, patient identifiers, notes, and the address of any call with a patient."
_OF_THE_PUBLIC_FOLDER = "The public version, with an index of its own. That folder can be handed out alone."


def build_index(
    contents: Contents, edition: Edition, now: datetime, paper: str, logo: bytes | None, *, with_public: bool
) -> Document:
    """`with_public` says that the packet has a public version in a folder inside it."""
    setup = edition.board.op.setup
    files = {file.name: file.about for file in contents.files}
    left_out = dict(contents.left_out)
    if with_public:
        files[f"{PUBLIC_FOLDER}/"] = _OF_THE_PUBLIC_FOLDER
    elif edition.public:
        left_out["What is private"] = _WITHHELD
    else:
        left_out["A public version"] = "It was not asked for."
    check = f"To check it: stormdesk verify FILE --digest {edition.digest}"
    blocks: list[Block] = [
        Passage(texts=[strong(setup.name), Text(_PUBLIC if edition.public else _PRIVATE)]),
        _table("In this packet", ("File", "What it is"), files.items()),
        _table("Left out", ("What", "Why"), left_out.items()),
        Passage(heading="The journal's digest", texts=[strong(edition.digest), Text(check)]),
    ]
    return Document(
        title="Packet index",
        agency=setup.agency,
        logo=logo,
        subject=(setup.name, f"As of {clock_text(now, setup.zone, None)}"),
        footer="The index is written last. A folder that has none is not a whole packet.",
        drill=setup.drill,
        paper=paper,
        landscape=False,
        text_size=_TEXT_SIZE,
        blocks=blocks,
        stamp=edition.stamp,
        damage=edition.damage,
    )


def _table(heading: str, headings: tuple[str, str], rows: Iterable[tuple[str, str]]) -> DocumentTable:
    return DocumentTable(
        heading=heading,
        columns=[Column((headings[0],), 30), Column((headings[1],), 70)],
        rows=[TableRow([[strong(name)], [Text(words)]]) for name, words in rows],
    )
