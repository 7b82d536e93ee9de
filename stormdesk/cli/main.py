"""The `stormdesk` program: the table of its words, and its exit codes.

Only the module of the word that was typed is imported, so that opening the window waits for none of the others.
"""

import argparse
import errno
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from stormdesk.cli.encoding import set_up_output
from stormdesk.model.errors import Refusal

_DONE = 0
_FAILED = 1
_INTERRUPTED = 130
_PRIVATE_TO_USER = 0o077


class Word(NamedTuple):
    """One subcommand.

    Its module has a function `declare_NAME(parser)`, which adds the word's arguments and sets `run` to its handler.
    """

    name: str
    help: str
    module: str
    backs_up: bool = False  # whether FILE is backed up, unasked, while the word runs and afterward

    def declare(self, parser: argparse.ArgumentParser) -> None:
        module = import_module(f"stormdesk.cli.{self.module}")
        declare = getattr(module, f"declare_{self.name.replace('-', '_')}")
        parser.set_defaults(backs_up=self.backs_up)
        declare(parser)


WORDS = (
    Word("open", "open the window", "window"),
    Word("demo", "work the built-in drill", "window"),
    Word("new", "start an operation", "files"),
    Word("setup", "change an operation's agency, logo, paper or policy", "files", backs_up=True),
    Word("import", "read a CAD export, a list or a road map", "imports", backs_up=True),
    Word("watch", "follow a file, folder, mailbox or web address for calls", "watch", backs_up=True),
    Word("messages", "send the texts and e-mails that are waiting, and take in replies", "messages", backs_up=True),
    Word("do", "carry out command-bar lines from standard input", "lines", backs_up=True),
    Word("commands", "list the command bar's words", "lines"),
    Word("show", "print the board", "show"),
    Word("triage", "rank descriptions, one a line from standard input", "lines"),
    Word("locate", "place addresses, one a line from standard input; writes nothing", "locating"),
    Word("policy", "list the presets, print a policy, or check a policy file", "policy"),
    Word("report", "write a report", "reports"),
    Word("export", "write a table of data", "reports"),
    Word("packet", "write every report and table to a folder, with an index", "reports"),
    Word("verify", "check that no entry has been altered or lost", "verifying"),
    Word("backup", "back an operation up now, or choose a second folder", "backups"),
    Word("restore", "make a new file from a file's backups, keeping whatever is newer", "backups"),
    Word("recover", "make a new file from a damaged one's readable entries and its backups", "backups"),
    Word("merge", "add the entries of another file of the same operation", "merging", backs_up=True),
    Word("sync", "exchange entries with a hub, once", "sharing", backs_up=True),
    Word("hub", "set up a hub, let stations in, and join its operations", "sharing"),
    Word("card", "write the one-page quick card", "card"),
    Word("wall", "show a large, read-only summary for the EOC", "wall"),
    Word("setup-file", "save an operation's set-up as one file, or load one into it", "setup_files", backs_up=True),
    Word("spreadsheet", "write a list as a spreadsheet that imports back", "setup_files"),
    Word("rings", "the hospital rings around a scene; writes nothing", "casualties"),
    Word("plan", "where a scene's patients would go; writes nothing", "casualties"),
)
_NAMES = {word.name for word in WORDS}


class DiscreetParser(argparse.ArgumentParser):
    """A parser that never repeats a URL back, since a hub's URL typed in the wrong place may hold a password."""

    def error(self, message: str) -> NoReturn:
        super().error(re.sub(r"\S*(://|password=).*", "(a URL, not shown)", message, flags=re.DOTALL))

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        parsed, rest = super().parse_known_args(*arguments, **options)
        for value in vars(parsed).values():
            if isinstance(value, Path) and re.match(r"postgres\w*:", str(value)):
                self.error("a hub's URL goes after --hub, not in place of a file")
        return parsed, rest


def main(argv: Sequence[str] | None = None) -> int:
    """Run the program. The exit code is 0 when done, 1 when refused, and 2 for wrong usage."""
    set_up_output()
    arguments = _with_places_attached(sys.argv[1:] if argv is None else argv)
    if not arguments or _means_a_file(arguments[0]):
        arguments.insert(0, "open")
    usual_mask = os.umask(_PRIVATE_TO_USER)  # whatever is written holds callers' names and patients
    try:
        return _run_and_explain(arguments)
    finally:
        os.umask(usual_mask)


def _with_places_attached(arguments: Sequence[str]) -> list[str]:
    """Turn `--scene X` into `--scene=X`, or argparse would take a southern latitude (-33.9,151.2) for an option."""
    attached: list[str] = []
    for argument in arguments:
        if attached and attached[-1] in ("--scene", "--near") and not argument.startswith("--"):
            attached[-1] += f"={argument}"
        else:
            attached.append(argument)
    return attached


def _means_a_file(argument: str) -> bool:
    if argument in _NAMES or argument.startswith("-"):
        return False
    return Path(argument).suffix != "" or Path(argument).exists()


def _parser_for(arguments: Sequence[str]) -> argparse.ArgumentParser:
    """A parser that knows the arguments of the word that was typed, and of no other."""
    parser = DiscreetParser(
        prog="stormdesk",
        description="A desk for a fire district's storm night. `stormdesk [FILE]` opens the window.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    subparsers = parser.add_subparsers(metavar="COMMAND")
    typed = next((argument for argument in arguments if argument in _NAMES), None)
    may_list_all = arguments[0] != typed  # as --help and an unknown word do
    for word in WORDS:
        if word.name == typed:
            word.declare(subparsers.add_parser(word.name, help=word.help, description=word.help))
        elif may_list_all:
            subparsers.add_parser(word.name, help=word.help)
    return parser


def _run(arguments: Sequence[str]) -> int | None:
    args = _parser_for(arguments).parse_args(arguments)
    if args.version:
        from stormdesk.system import bundled

        print(f"StormDesk {bundled.version()}")
        return _DONE

    handler: Callable[[argparse.Namespace], int | None] = args.run
    if not args.backs_up:
        return handler(args)
    from stormdesk.cli.backups import backing_up

    with backing_up(args.file):
        return handler(args)


def _run_and_explain(arguments: Sequence[str]) -> int:
    """Run a word, and turn a failure into a message and an exit code."""
    try:
        code = _run(arguments)
        sys.stdout.flush()
    except Refusal as refusal:
        from stormdesk.cli.backups import way_out

        print(f"stormdesk: {refusal}\n{way_out(refusal)}".rstrip(), file=sys.stderr)
        return _FAILED
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes standard output again as it exits, and would complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            print(f"stormdesk: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
        return _FAILED
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        from stormdesk.system import faults, machine

        log = faults.log(error, machine.system_clock())
        if log:
            error.add_note(f"StormDesk hit a fault. This is also in {log}")
        raise
    return code or _DONE


def _is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone, as when `head` has had enough. Windows calls that an invalid argument."""
    closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or closed_on_windows
