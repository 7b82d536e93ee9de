"""`stormdesk report`, `stormdesk export` and `stormdesk packet`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from stormdesk.app.reporting.exporting import FORMATS, write_export
from stormdesk.app.reporting.packet import write_packet
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.arguments import SCENE_HELP, add_file, add_paper
from stormdesk.cli.output import one_line, warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import EXPORTS, REPORTS, Option, export_has_prose, reports_taking
from stormdesk.system import machine
from stormdesk.views.redaction.outgoing import prose_notice

_PRINTING_OPTIONS = ("blank", "paper", "incident", "scene", "only", "compare")


def declare_report(parser: ArgumentParser) -> None:
    parser.add_argument("kind", choices=tuple(dict.fromkeys((*REPORTS, *EXPORTS))))
    add_file(parser)
    _add_output(parser, endings=".pdf or .docx")
    only_help = f"for {reports_taking(Option.ONLY)}: one person, position or unit"
    parser.add_argument("--only", "--unit", default="", metavar="NAME", help=only_help)
    parser.add_argument("--incident", default="", metavar="N", help="by default, every incident")
    scene_help = f"for a blank {reports_taking(Option.SCENE)} sheet: {SCENE_HELP}"
    parser.add_argument("--scene", default="", metavar="LAT,LON", help=scene_help)
    compare_help = f"for {reports_taking(Option.COMPARE)}: an earlier operation to compare with; give it once for each"
    parser.add_argument("--compare", action="append", type=Path, default=[], metavar="FILE", help=compare_help)
    parser.add_argument("--blank", action="store_true", help="the empty form, to fill in by hand")
    add_paper(parser)
    parser.set_defaults(run=report)


def _add_output(parser: ArgumentParser, endings: str) -> None:
    parser.add_argument(
        "-o", "--out", type=Path, required=True, metavar="OUT", help=f"its ending picks the format: {endings}"
    )
    parser.add_argument(
        "--public", action="store_true", help="leave out callers, phones, notes and what names a patient"
    )


def report(args: Namespace) -> None:
    """Write a report. Given the name of an export, it writes that. Of a name that is both, the ending decides."""
    options = {name: getattr(args, name) for name in _PRINTING_OPTIONS}
    is_data = args.kind in EXPORTS and args.out.suffix.lower() in FORMATS
    if is_data or args.kind not in REPORTS:
        for name, value in options.items():
            if value:
                raise Refusal(f"--{name} is for printed reports, and {args.kind} is an export of data.")
        export(args)
        return
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_report(args.kind, desk, args.out, public=args.public, **options)
        if args.public and REPORTS[args.kind].has_prose:
            _print_prose(desk, with_past=False)
    print(f"Wrote {args.out}\n{stamp}")


def declare_export(parser: ArgumentParser) -> None:
    parser.add_argument("kind", choices=tuple(EXPORTS))
    add_file(parser)
    _add_output(parser, endings=".csv, .xlsx or .json")
    parser.set_defaults(run=export)


def export(args: Namespace) -> None:
    with Desk(args.file) as desk:
        warn_if_damaged(desk)
        stamp = write_export(args.kind, desk, args.out, public=args.public)
        if args.public and export_has_prose(args.kind):
            _print_prose(desk, with_past=True)
    print(f"Wrote {args.out}\n{stamp}")


def declare_packet(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("-o", "--out", type=Path, required=True, metavar="FOLDER", help="a new or an empty folder")
    versions = parser.add_mutually_exclusive_group()
    versions.add_argument("--public", action="store_true", help="write only the public version")
    versions.add_argument("--with-public", action="store_true", help="add the public version, in FOLDER/public")
    add_paper(parser)
    parser.set_defaults(run=packet)


def packet(args: Namespace) -> None:
    now = machine.system_clock()  # Every file is as of one moment, however long they take.
    with Desk(args.file, lambda: now) as desk:
        warn_if_damaged(desk)
        written = write_packet(desk, args.out, public=args.public, with_public=args.with_public, paper=args.paper)
        if args.public or args.with_public:
            _print_prose(desk, with_past=True)
    for name in written.names:
        print(f"Wrote {args.out / name}")
    print(written.stamp)


def _print_prose(desk: Desk, with_past: bool) -> None:
    """Print the author's words as the public copy gives them, so that they can be checked."""
    for line in prose_notice(desk.board, with_past=with_past):
        print(one_line(line))
