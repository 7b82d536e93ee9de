"""Printing to a terminal or a script."""

import json
import re
import sys
from collections.abc import Sequence
from typing import Any

import msgspec

from stormdesk.desk import Desk

Row = dict[str, Any]  # of a JSON list
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def one_line(text: str) -> str:
    """Imported text cannot start a new line of output, or steer the terminal."""
    return _CONTROLS.sub(" ", text)


def warn(text: str) -> None:
    print(f"warning: {one_line(text)}", file=sys.stderr, flush=True)


def warn_if_damaged(desk: Desk) -> None:
    for fault in desk.journal.faults:
        warn(f"{fault} It is left out.")


def print_json(value: object) -> None:
    print(json.dumps(msgspec.to_builtins(value), indent=2))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]], empty: str) -> None:
    if not rows:
        print(empty)
        return
    cells = [[one_line("" if cell is None else str(cell)) for cell in row] for row in (headings, *rows)]
    widths = [min(40, max(map(len, column))) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
