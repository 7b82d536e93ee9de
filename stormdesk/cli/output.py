"""Printing to a terminal or a script."""

import json
import re
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import msgspec

if TYPE_CHECKING:
    from stormdesk.desk import Desk

Row = dict[str, Any]  # one object in a JSON list
_WIDEST_COLUMN = 40  # a longer cell is printed whole, and pushes the rest of its row along
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def one_line(text: str) -> str:
    """The text without control characters, so that imported text cannot start a new line or steer the terminal."""
    return _CONTROLS.sub(" ", text)


def warn(text: str) -> None:
    print(f"warning: {one_line(text)}", file=sys.stderr, flush=True)


def warn_if_damaged(desk: "Desk") -> None:
    for fault in desk.journal.faults:
        warn(f"{fault} It is left out.")


def print_json(value: object) -> None:
    print(json.dumps(msgspec.to_builtins(value), indent=2))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]], empty: str) -> None:
    """Print rows in aligned columns, or the text `empty` if there are none."""
    if not rows:
        print(empty)
        return
    cells = [list(map(_cell_text, row)) for row in (headings, *rows)]
    widths = [min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _cell_text(cell: object) -> str:
    return "" if cell is None else one_line(str(cell))
