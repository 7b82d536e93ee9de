"""The arguments of merge, sync and hub."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

_URL = "postgresql://USER@HOST/DATABASE"


class DiscreetParser(argparse.ArgumentParser):
    """A hub's URL typed in the wrong place may hold a password, so it is never repeated back."""

    def error(self, message: str) -> NoReturn:
        super().error(re.sub(r"\S*(://|password=).*", "(a URL, not shown)", message, flags=re.DOTALL))

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        parsed, rest = super().parse_known_args(*arguments, **options)
        if any(isinstance(each, Path) and re.match(r"postgres\w*:", str(each)) for each in vars(parsed).values()):
            self.error("a hub's URL goes after --hub, not in place of a file")
        return parsed, rest


def add_words(word: Callable[..., argparse.ArgumentParser]) -> None:
    merge = word("merge", "merging.merge_", "add the entries of another file of the same operation")
    merge.add_argument("other", type=Path, metavar="OTHER", help="it is not changed")
    sync = word("sync", "sharing.sync", "exchange entries with a hub, once")
    sync.add_argument("--hub", metavar="URL", help=f"{_URL}; by default, the one last used for this operation")
    _hub(word("hub", "", "set up a hub, let stations in, and join its operations", file=False))


def _hub(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def action(name: str, run: str, text: str) -> argparse.ArgumentParser:
        sub = actions.add_parser(name, help=text, description=text)
        sub.set_defaults(run=f"sharing.{run}")
        sub.add_argument("--hub", required=True, metavar="URL", help=_URL)
        return sub

    action("setup", "setup", "make the hub's tables in a database that this role owns")
    action("list", "list_", "list the hub's operations").add_argument("--json", action="store_true", help="print JSON")
    join = action("join", "join", "make a file here of one of the hub's operations")
    join.add_argument("operation", metavar="OPERATION", help="its name, or the start of its id")
    join.add_argument("file", type=Path, metavar="FILE", help="the file to make, NAME.stormdesk")
    for kind, rights in (("station", "read and append"), ("viewer", "only read")):
        sub = action(f"add-{kind}", "admit", f"let in a role that can {rights}")
        sub.add_argument("role", metavar="ROLE", help="a new one's password is asked for, or read from standard input")
        sub.set_defaults(may_append=kind == "station", rights=rights)
