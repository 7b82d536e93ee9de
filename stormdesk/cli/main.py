"""`stormdesk`: its arguments and exit codes. What each word does is imported only when it is used."""

import argparse
import errno
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from stormdesk.app.setup.catalog import LISTS
from stormdesk.cli import card_wall_words, safety_words, setup_words, sharing_words
from stormdesk.cli.encoding import set_up_output
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import EXPORTS, REPORTS, Option, reports_taking

Parser = argparse.ArgumentParser
_IMPORTS = ("calls", *LISTS, "roads")
_VIEWS = (
    "calls",
    "units",
    "due",
    "stats",
    "log",
    "incidents",
    "calldown",
    "hospitals",
    "patients",
    "district",
    "maydays",
    "findings",
    "actions",
)
# After these, and while they run, the file is backed up unasked.
_WRITERS = (
    "files.setup",
    "setup_files.setup_file",
    "imports.import_",
    "imports.watch",
    "lines.do",
    "merging.merge_",
    "sharing.sync",
    "sharing.join",
)
_SCENE = "LAT,LON, a saved place, or two streets"
_PAPERS = ("letter", "a4")


def _parser() -> tuple[Parser, list[str]]:
    parser = sharing_words.DiscreetParser(
        prog="stormdesk",
        description="A desk for a fire district's storm night. `stormdesk [FILE]` opens the window.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    words = parser.add_subparsers(metavar="COMMAND")

    def word(name: str, run: str, text: str, *first: tuple[str, Sequence[str]], file: bool = True) -> Parser:
        sub = words.add_parser(name, help=text, description=text)
        sub.set_defaults(run=run)
        for argument, choices in first:
            sub.add_argument(argument, choices=choices)
        if file:
            sub.add_argument("file", type=Path, metavar="FILE", help="the operation, NAME.stormdesk")
        return sub

    window = word("open", "window.open_window", "open the window", file=False)
    window.add_argument("file", type=Path, nargs="?", metavar="FILE", help="by default, the operation last open")
    demo = word("demo", "window.demo", "work the built-in drill", file=False)
    demo.add_argument("--out", type=Path, metavar="DIR", help="run it to its end and write it out here instead")
    demo.add_argument("--clean", action="store_true", help="with --out: the same night, without its planted failures")
    _new(word("new", "files.new", "start an operation"))
    _setup(word("setup", "files.setup", "change an operation's agency, logo, paper or policy"))
    _import(word("import", "imports.import_", "read a CAD export, a list or a road map", ("kind", _IMPORTS)))
    _watch(word("watch", "imports.watch", "follow a file or folder that CAD exports to"))
    word("do", "lines.do", "carry out command-bar lines from standard input")
    word("commands", "lines.commands", "list the command bar's words", file=False)
    show = word("show", "show.show", "print the board", ("what", _VIEWS))
    show.add_argument("--at", metavar="TIME", help="as it stood then; with no offset, in the operation's zone")
    triage = word("triage", "lines.triage", "rank descriptions, one a line from standard input", file=False)
    triage.add_argument("--policy", default="storm", metavar="PRESET|PATH")
    policy = word("policy", "policy.policy", "list the presets, print a policy, or check a policy file", file=False)
    policy.add_argument(
        "words", nargs="*", metavar="list | show POLICY | check POLICY", help="a preset, a path or FILE"
    )
    policy.add_argument("--triage", action="store_true", help="print the whole triage vocabulary too")
    _report(word("report", "reports.report", "write a report", ("kind", (*REPORTS, *EXPORTS))))
    _output(word("export", "reports.export", "write a table of data", ("kind", list(EXPORTS))), ".csv, .xlsx or .json")
    safety_words.add_words(word)
    sharing_words.add_words(word)
    card_wall_words.add_words(word)
    setup_words.add_words(word)
    rings = word("rings", "casualties.rings", "the hospital rings around a scene; writes nothing")
    plan = word("plan", "casualties.plan", "where a scene's patients would go; writes nothing")
    for sub in (rings, plan):
        sub.add_argument("--scene", required=True, metavar="LAT,LON", help=_SCENE)
    for category in ("immediate", "delayed", "minor"):
        plan.add_argument(f"--{category}", type=int, default=0, metavar="N")
    for name in ("import", "show", "triage", "policy", "rings", "plan"):
        words.choices[name].add_argument("--json", action="store_true", help="print JSON")
    return parser, list(words.choices)


def _new(sub: Parser) -> None:
    sub.add_argument("--name", default="", metavar="TEXT", help="by default, the file's name")
    sub.add_argument("--zone", default="", metavar="IANA", help="such as America/Chicago; by default, this computer's")
    sub.add_argument("--policy", default="", metavar="PRESET|PATH", help="storm (the default), box-alarm or regional")
    sub.add_argument("--from", dest="earlier", type=Path, metavar="EARLIER_FILE", help="an operation or a set-up file")


def _setup(sub: Parser) -> None:
    sub.add_argument("--agency", metavar="TEXT", help="the name that heads every report")
    sub.add_argument("--logo", type=Path, metavar="PICTURE")
    sub.add_argument("--paper", choices=_PAPERS, type=str.lower)
    sub.add_argument("--policy", metavar="PRESET|PATH", help="in force from now on")


def _pair(text: str) -> tuple[str, str]:
    field, equals, column = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'"{text}" is not FIELD=COLUMN')
    return field.strip().lower(), column


def _import(sub: Parser) -> None:
    sub.add_argument("source", type=Path, metavar="SOURCE", help="CSV, TSV, xlsx, xls or JSON; roads: OSM or GraphML")
    sub.add_argument("--near", metavar="LAT,LON", help="with --miles or --radius: only the hospitals around this place")
    distance = sub.add_mutually_exclusive_group()
    distance.add_argument("--miles", type=float, metavar="MILES", help="how far from --near")
    distance.add_argument("--radius", type=float, metavar="KM", help="the same, in kilometers")
    sub.add_argument("--map", action="append", default=[], type=_pair, metavar="FIELD=COLUMN", help="it is remembered")
    order = sub.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_const", const=True, help="01/02 is 1 February")
    order.add_argument("--month-first", dest="day_first", action="store_const", const=False, help="01/02 is January 2")
    sub.add_argument("--history", action="store_true", help="the storm is over: close every call and raise no duties")
    sub.add_argument("--match", action="store_true", help="accept every offered match to a call already typed")


def _watch(sub: Parser) -> None:
    sub.add_argument("source", type=Path, metavar="SOURCE", help="the file or folder")
    sub.add_argument(
        "--only", default="", metavar="TEXT", help="only rows with this text, or COLUMN=TEXT; commas mean or"
    )
    sub.add_argument("--once", action="store_true", help="take what is there now, and stop")
    sub.add_argument(
        "--close-gone", action="store_true", help="the feed lists open calls only, so close each call that leaves it"
    )


def _output(sub: Parser, endings: str) -> None:
    sub.add_argument(
        "-o", "--out", type=Path, required=True, metavar="OUT", help=f"its ending picks the format: {endings}"
    )
    sub.add_argument("--public", action="store_true", help="leave out callers, phones, notes and what names a patient")


def _report(sub: Parser) -> None:
    _output(sub, ".pdf or .docx")
    sub.add_argument(
        "--only", default="", metavar="NAME", help=f"for {reports_taking(Option.ONLY)}: one person, position or unit"
    )
    sub.add_argument("--incident", default="", metavar="N", help="by default, every incident")
    sub.add_argument(
        "--scene", default="", metavar="LAT,LON", help=f"for a blank {reports_taking(Option.SCENE)} sheet: {_SCENE}"
    )
    sub.add_argument("--blank", action="store_true", help="the empty form, to fill in by hand")
    sub.add_argument("--paper", choices=_PAPERS, type=str.lower, default="")


def _means_a_file(argument: str) -> bool:
    return not argument.startswith("-") and (Path(argument).suffix != "" or Path(argument).exists())


def _with_places_attached(arguments: Sequence[str]) -> list[str]:
    """argparse would take a southern latitude, such as -33.9,151.2, for an option."""
    attached: list[str] = []
    for argument in arguments:
        if attached[-1:] in (["--scene"], ["--near"]) and not argument.startswith("--"):
            argument = f"{attached.pop()}={argument}"
        attached.append(argument)
    return attached


def main(argv: Sequence[str] | None = None) -> int:
    """0 when done, 1 when refused, 2 for wrong usage."""
    set_up_output()
    arguments = _with_places_attached(sys.argv[1:] if argv is None else argv)
    parser, words = _parser()
    if not arguments or (arguments[0] not in words and _means_a_file(arguments[0])):
        arguments.insert(0, "open")
    args = parser.parse_args(arguments)
    usual = os.umask(0o077)  # whatever is written holds callers' names and patients, so it is private to its user
    try:
        return _explained(args)
    finally:
        os.umask(usual)


def _run(args: argparse.Namespace) -> int | None:
    run = "files.version" if args.version else args.run
    module, _, function = run.partition(".")
    word: Callable[[argparse.Namespace], int | None] = getattr(import_module(f"stormdesk.cli.{module}"), function)
    if run not in _WRITERS:
        return word(args)
    from stormdesk.cli.backups import backing_up

    with backing_up(args.file):
        return word(args)


def _reader_has_gone(error: OSError) -> bool:
    """As when `head` has had enough. Windows calls a closed pipe an invalid argument."""
    closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or closed_on_windows


def _explained(args: argparse.Namespace) -> int:
    try:
        code = _run(args)
        sys.stdout.flush()
    except Refusal as refusal:
        from stormdesk.cli.backups import offer

        print(f"stormdesk: {refusal}\n{offer(refusal)}".rstrip(), file=sys.stderr)
        return 1
    except OSError as error:
        if _reader_has_gone(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            print(f"stormdesk: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from stormdesk.system import faults, machine

        if log := faults.log(error, machine.system_clock()):
            error.add_note(f"StormDesk hit a fault. This is also in {log}")
        raise
    return code or 0
