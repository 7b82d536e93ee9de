"""The `show` command: one list from the board, as a table or as JSON."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime
from typing import Any

from msgspec import Struct

from stormdesk.cli import casualties, outbox, people, procedures, review, storm
from stormdesk.cli.arguments import add_file, add_json
from stormdesk.cli.output import Row, print_json, print_table, warn_if_damaged
from stormdesk.desk import Desk
from stormdesk.model.calls.call import Status
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.times import parse_time
from stormdesk.rules.board import Board
from stormdesk.rules.review.response_times import response_times
from stormdesk.system.collector import collector_paused
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.calls.grouping import waiting_in_groups
from stormdesk.views.storm.calls.words import status_word

_NO_INCIDENT = "Nothing to list. Open an incident, and see `show due` for what it lacks."
# In the order that help lists them: `stats`, and each of the listings below.
_WHAT = (
    "calls",
    "units",
    "due",
    "stats",
    "log",
    "incidents",
    "calldown",
    "messages",
    "hospitals",
    "patients",
    "walkins",
    "inquiries",
    "district",
    "weather",
    "maydays",
    "findings",
    "actions",
)
_TIME_KEYS = ("received", "due", "at", "since", "declared", "ended", "issued", "ends", "queued")
_ONLY_IF_USED = ("message",)  # columns that are left out of a table in which they would be empty


class _Listing(Struct, frozen=True):
    """One thing that `show` can list."""

    rows: Callable[[Board, datetime], list[Row]]  # as the JSON has them
    columns: tuple[str, ...]  # the keys that the table has
    empty: str


_LISTINGS = {
    "calls": _Listing(
        storm.calls,
        ("number", "priority", "status", "received", "nature", "address", "units"),
        empty="No calls.",
    ),
    "units": _Listing(storm.units, ("name", "type", "status", "call", "queue", "carrying"), empty="No units."),
    "due": _Listing(storm.due, ("due", "rule", "text", "script"), empty="Nothing is due."),
    "district": _Listing(
        procedures.district,
        ("since", "what"),
        empty="No Fallback, standby, recall or cover is in force.",
    ),
    "weather": _Listing(
        procedures.weather, ("number", "event", "status", "issued", "ends", "area"), empty="No weather alerts."
    ),
    "maydays": _Listing(
        procedures.maydays,
        ("number", "declared", "ended", "call", "location", "identification", "problem", "waiting_for"),
        empty="No Maydays.",
    ),
    "findings": _Listing(review.findings, ("key", "kind", "state", "text"), empty="No findings."),
    "actions": _Listing(
        review.actions,
        ("number", "status", "due_date", "owner", "text", "origin"),
        empty="No corrective actions.",
    ),
    "log": _Listing(storm.log, ("at", "station", "operator", "undone", "text"), empty="No entries."),
    "incidents": _Listing(
        casualties.incidents,
        ("incident", "status", "nature", "place", "victims", "trapped", "missing", "unplaced"),
        empty=_NO_INCIDENT,
    ),
    "calldown": _Listing(
        casualties.calldown,
        ("incident", "tier", "state", "message", "about", "party", "phone"),
        empty=_NO_INCIDENT,
    ),
    "messages": _Listing(
        outbox.messages,
        ("queued", "purpose", "to", "channel", "address", "state", "why"),
        empty="No texts or e-mails have been queued.",
    ),
    "hospitals": _Listing(
        casualties.hospitals,
        ("ring", "minutes", "status", "basis", "capacity", "sent", "name"),
        empty=_NO_INCIDENT,
    ),
    "patients": _Listing(
        casualties.patients,
        ("number", "tag", "category", "status", "vehicle", "destination"),
        empty="No patients.",
    ),
    "walkins": _Listing(
        people.walk_ins,
        ("number", "category", "destination", "name", "age", "sex", "description"),
        empty="No walk-in is named or described.",
    ),
    "inquiries": _Listing(
        people.inquiries, ("number", "at", "sought", "caller", "phone", "state"), empty="No inquiries."
    ),
}


def declare_show(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=_WHAT)
    add_file(parser)
    parser.add_argument("--at", metavar="TIME", help="as it stood then; with no offset, in the operation's zone")
    parser.add_argument("--by", choices=("street", "town"), help="for calls: those that wait, in groups")
    add_json(parser)
    parser.set_defaults(run=show)


def show(args: Namespace) -> None:
    if args.by and args.what != "calls":
        raise Refusal("Only calls can be grouped. Leave out --by.")
    with Desk(args.file) as desk, collector_paused():
        warn_if_damaged(desk)
        now = desk.clock()
        board = desk.board
        if args.at:
            now = parse_time(args.at, desk.op.zone, now)
            board = board.as_of(now)
        if args.what == "stats":
            _print_stats(board, as_json=args.json)
            return
        listing = _LISTINGS[args.what]
        rows = listing.rows(board, now)
        if args.by:
            listing = _Listing(listing.rows, ("group", *listing.columns), empty="No calls are waiting.")
            rows = _in_groups(rows, board, args.by)
    if args.json:
        print_json(rows)
    else:
        _print_rows(listing, rows, BoardAt(board, now))


def _in_groups(rows: list[Row], board: Board, by: str) -> list[Row]:
    by_number = {row["number"]: row for row in rows}
    return [{"group": title, **by_number[call.number]} for title, call in waiting_in_groups(board, by)]


def _print_rows(listing: _Listing, rows: list[Row], at: BoardAt) -> None:
    columns = [key for key in listing.columns if key not in _ONLY_IF_USED or any(row[key] for row in rows)]
    headings = [key.replace("_", " ").capitalize() for key in columns]
    hospitals = {name for hospital in at.op.hospitals.values() for name in (hospital.name, hospital.label)}
    cells = [[_cell(key, row[key], at, hospitals) for key in columns] for row in rows]
    print_table(headings, cells, listing.empty)


def _cell(key: str, value: Any, at: BoardAt, hospitals: set[str]) -> object:
    """A JSON value as the table shows it."""
    if isinstance(value, str) and value in hospitals:
        return ordinary_capitals(value)
    if key in _TIME_KEYS and value:
        return at.time(datetime.fromisoformat(value))
    if key == "area" and value:
        return brief(value)
    if key == "undone":
        return "undone" if value else ""
    if isinstance(value, Status):
        return status_word(value)
    if isinstance(value, dict):
        return "/".join(map(str, value.values()))
    if isinstance(value, list):
        return " ".join(value)
    return value


def _print_stats(board: Board, as_json: bool) -> None:
    spreads = {step: asdict(spread) for step, spread in response_times(board.op).items()}
    if as_json:
        print_json({"calls": len(board.op.calls), **spreads})
        return
    print(f"Calls: {len(board.op.calls):,}")
    rows = [(step, *spread.values()) for step, spread in spreads.items()]
    print_table(("Seconds", "n", "Median", "90th percentile", "Negative, left out"), rows, "")
