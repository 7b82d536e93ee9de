"""Writing a report, as a PDF or a Word file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import msgspec

from stormdesk.app.reporting.edition import edition_of
from stormdesk.commands.incidents.lookups import find_incident
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point
from stormdesk.reports.document import Document, Progress, ignore_progress, share
from stormdesk.reports.edition import Edition
from stormdesk.reports.kinds import REPORTS, Form, Option, load_builder, reports_taking
from stormdesk.reports.layout import layout_name, load_layout
from stormdesk.reports.paper import choose_paper
from stormdesk.reports.saving import check_destination, save
from stormdesk.reports.sheet import Sheet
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
    compare: Sequence[Path] = (),
    public: bool = False,
    edition: Edition | None = None,
    progress: Progress = ignore_progress,
) -> str:
    """Write the report as things stand now, and give its stamp. If it fails or is stopped, `out` is untouched.

    `incident`, `scene`, `only` and `compare` are the registry's options. A form that does not take `incident` or
    `scene` ignores it, and one that does not take the others refuses them. `edition` saves making that again.
    """
    form = _find_form(kind, blank)
    if only and Option.ONLY not in form.takes:
        names = reports_taking(Option.ONLY)
        raise Refusal(f"--only picks one person or unit, and goes with a filled {names} alone.")
    if compare and Option.COMPARE not in form.takes:
        raise Refusal(f"--compare picks other operations, and goes with {reports_taking(Option.COMPARE)} alone.")
    check_destination(out, desk.path)
    write = WRITERS.get(out.suffix.lower())
    if write is None:
        raise Refusal(f"Cannot write {out}: a report's name must end in {' or '.join(WRITERS)}.")

    layout = load_layout(layout_name(kind, blank=blank))
    logo = desk.journal.blob(desk.op.setup.logo)
    edition = edition or edition_of(desk, public)
    sheet = Sheet(
        board=edition.board,
        now=desk.clock(),
        layout=layout,
        paper=choose_paper(paper, desk.op.setup),
        logo=logo,
        progress=share(progress, 0, 0.2),
        only=only,
        public=public,
    )
    if incident and Option.INCIDENT in form.takes:
        sheet = replace(sheet, incident=find_incident(incident, desk.board).id)
    if scene and Option.SCENE in form.takes:
        sheet = replace(sheet, scene=scene, point=_locate_scene(scene, desk, edition))
    if compare:
        from stormdesk.app.reporting.earlier import read_profiles  # it loads the whole review

        sheet = replace(sheet, earlier=read_profiles(compare, desk, public, share(progress, 0, 0)))

    build: Builder = load_builder(form.builder)
    # The stamp and the notice of damage are added after the layout is applied, so that no layout can drop them.
    document = msgspec.structs.replace(build(sheet), stamp=edition.stamp, damage=edition.damage)
    data = write(document, share(progress, 0.2, 1))
    # This is the last chance to stop. It comes before the file is replaced, so a stopped job has changed nothing.
    progress(1)
    save(data, out)
    return edition.stamp


def _find_form(kind: str, blank: bool) -> Form:
    if kind not in REPORTS:
        raise Refusal(f'"{kind}" is not a report. The reports are: {", ".join(REPORTS)}.')
    form = REPORTS[kind].form(blank=blank)
    if form is None:
        raise Refusal(f"The {REPORTS[kind].title.lower()} has no blank form.")
    return form


def _locate_scene(scene: str, desk: Desk, edition: Edition) -> Point:
    point = desk.board.places.locate(scene)
    if isinstance(edition.board, PublicBoard):
        known = edition.board.known
        if known.places.sites.has(scene, point) or known.masker.is_known(scene):
            raise Refusal("A public pre-plan cannot be drawn around a call with a patient: it would print the place.")
    return point
