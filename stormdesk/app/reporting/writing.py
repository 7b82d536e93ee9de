"""The one way to write a report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

import msgspec

from stormdesk.app.reporting.edition import edition_of
from stormdesk.commands.incidents.lookups import find_incident
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point
from stormdesk.reports.document import Document, Progress, share
from stormdesk.reports.edition import Edition
from stormdesk.reports.ics import activity
from stormdesk.reports.incidents import preplan
from stormdesk.reports.kinds import REPORTS
from stormdesk.reports.layout import load_layout
from stormdesk.reports.paper import choose_paper
from stormdesk.reports.saving import check_destination, save
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.travel.locate import locate
from stormdesk.views.redaction.board import PublicBoard

Builder = Callable[[Sheet], Document]
Writer = Callable[[Document, Progress], bytes]


def _pdf(document: Document, progress: Progress) -> bytes:
    # reportlab is slow to import, and most runs print nothing.
    from stormdesk.reports.pdf.writer import write_pdf

    return write_pdf(document, progress)


def _word(document: Document, progress: Progress) -> bytes:
    from stormdesk.reports.word.writer import write_word

    return write_word(document, progress)


WRITERS: dict[str, Writer] = {".pdf": _pdf, ".docx": _word}


def write_report(
    kind: str,
    desk: Desk,
    out: Path,
    *,
    blank: bool = False,
    paper: str = "",
    incident: str = "",
    scene: str = "",
    only: str = "",
    public: bool = False,
    progress: Progress | None = None,
) -> str:
    """Write the report as things stand now. If it fails or is stopped, whatever was at `out` is untouched.

    With no `incident`, a report on incidents covers them all. `scene` is where a pre-plan draws its rings from.
    `only` is the one name to make an activity log for. It gives the report's stamp.
    """
    build = _builder(kind, blank, only)
    check_destination(out, desk.path)
    write = WRITERS.get(out.suffix.lower())
    if write is None:
        raise Refusal(f"Cannot write {out}: a report's name must end in {' or '.join(WRITERS)}.")
    progress = progress or (lambda _: None)
    setup, layout = desk.op.setup, load_layout(f"{kind}-blank" if blank else kind)
    logo = desk.journal.blob(setup.logo)
    edition, paper = edition_of(desk, public), choose_paper(paper, setup)
    sheet = Sheet(edition.board, desk.clock(), layout, paper, logo, share(progress, 0, 0.2), public=public)
    if incident and REPORTS[kind].of_incident and not blank:
        sheet = replace(sheet, incident=find_incident(incident, desk.board).id)
    if scene and build is preplan.build:
        sheet = replace(sheet, scene=scene, point=_locate(scene, desk, edition))
    # These are put on after the layout has had its say, so that no layout can drop them.
    document = msgspec.structs.replace(build(sheet), stamp=edition.stamp, damage=edition.damage)
    data = write(document, share(progress, 0.2, 1))
    # The last word comes before the file is replaced, so that Stopped always means nothing changed.
    progress(1)
    save(data, out)
    return edition.stamp


def _locate(scene: str, desk: Desk, edition: Edition) -> Point:
    point = locate(scene, desk.op, desk.board.router)
    if isinstance(edition.board, PublicBoard):
        known = edition.board.known
        if known.places.sites.has(scene, point) or known.masker.is_known(scene):
            raise Refusal("A public pre-plan cannot be drawn around a call with a patient: it would print the place.")
    return point


def _builder(kind: str, blank: bool, only: str) -> Builder:
    if kind not in REPORTS:
        raise Refusal(f'"{kind}" is not a report. The reports are: {", ".join(REPORTS)}.')
    module, _, name = (REPORTS[kind].build_blank if blank else REPORTS[kind].build).rpartition(".")
    if not name:
        raise Refusal(f"The {REPORTS[kind].title.lower()} has no blank form.")
    build: Builder = getattr(import_module(f"stormdesk.reports.{module}"), name)
    if only and build is not activity.build:
        raise Refusal("--only picks one of the filled activity logs, and goes with ics214 alone.")
    return partial(activity.build, only=only) if only else build
