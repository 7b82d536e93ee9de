"""import and watch."""

import time
from argparse import Namespace

from stormdesk.app.importing.feed import POLL_SECONDS, Feed
from stormdesk.app.importing.files import Source, import_calls, import_list, import_roads, long_over
from stormdesk.cli.output import one_line, print_json, warn
from stormdesk.desk import Desk
from stormdesk.importers.roads.files import read_roads
from stormdesk.importers.summary import ImportSummary
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal
from stormdesk.rules.travel.locate import locate
from stormdesk.system.collector import bulk


def _imported(args: Namespace, desk: Desk) -> ImportSummary:
    if args.kind == "roads":
        return import_roads(desk, read_roads(args.source))
    if (args.near is None) != (args.radius is None) or (args.near and args.kind != "hospitals"):
        raise Refusal("--near and --radius go together, and only with hospitals.")
    within = (locate(args.near, desk.op, desk.board.router), args.radius) if args.near else None
    source = Source(args.kind, read_table(args.source), dict(args.map), args.day_first, within)
    source = source.with_remembered(desk.op.setup)
    if args.kind != "calls":
        return import_list(desk, source, source.listed())
    reading = source.calls(desk.op.setup, desk.clock())
    match = {record.id for record in reading.records} if args.match else set()
    summary = import_calls(desk, source, reading, history=args.history, match=match)
    if not args.history and long_over(reading.records, desk.clock()):
        summary.remarks.append("Every call is over a day old. If the storm is over, import it again with --history.")
    return summary


def import_(args: Namespace) -> None:
    with Desk(args.file) as desk, bulk():
        summary = _imported(args, desk)
    for warning in summary.warnings:
        warn(warning)
    for row in summary.skipped:
        warn(f"line {row.line} not taken: {row.cause}")
    if args.json:
        print_json(summary)
    else:
        _print_summary(summary)


def _print_summary(summary: ImportSummary) -> None:
    columns = ", ".join(f"{field}={column}" for field, column in summary.mapping.items() if column)
    for line in filter(None, (summary.headline(), columns and f"Columns: {columns}", *summary.findings())):
        print(one_line(line))


def watch(args: Namespace) -> None:
    with Desk(args.file) as desk:
        if not args.source.exists():
            raise Refusal(f"{args.source} does not exist.")
        feed = Feed(args.source, args.only, settle=not args.once, close_gone=args.close_gone)
        trouble, warned = "", set[str]()
        while True:
            desk.catch_up()
            snapshot = feed.poll(desk.op.setup, desk.clock(), desk.op.units.keys())
            if snapshot and (news := snapshot.apply(desk)):
                print(one_line(news), flush=True)
            for warning in sorted(set(feed.warnings) - warned):
                warn(warning)
                warned.add(warning)
            before, trouble = trouble, feed.trouble(desk.op.policy, desk.clock())
            if args.once and feed.faults:
                raise Refusal(trouble)
            if trouble and trouble != before:
                warn(trouble)
            if args.once:
                return
            time.sleep(POLL_SECONDS)
