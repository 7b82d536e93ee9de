"""`stormdesk import`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from msgspec.structs import replace

from stormdesk.app.importing.files import Radius, Source, import_calls, import_list, is_long_over
from stormdesk.app.setup.catalog import LISTS
from stormdesk.cli.arguments import add_file, add_json
from stormdesk.cli.output import one_line, print_json, warn
from stormdesk.desk import Desk
from stormdesk.importers.gis.lists import read_list_file
from stormdesk.importers.pages.files import read_calls_file
from stormdesk.importers.summary import ImportSummary
from stormdesk.model.errors import Refusal
from stormdesk.system.collector import collector_paused


def declare_import(parser: ArgumentParser) -> None:
    parser.add_argument("kind", choices=("calls", *LISTS, "addresses", "roads", "weather"))
    add_file(parser)
    parser.add_argument(
        "source",
        type=Path,
        metavar="SOURCE",
        help="CSV, xlsx, xls, JSON, XML, HTML or a dispatch page; also a shapefile, TIGER or OSM",
    )
    parser.add_argument(
        "--near", metavar="LAT,LON", help="with --miles or --radius: only the hospitals around this place"
    )
    distance = parser.add_mutually_exclusive_group()
    distance.add_argument("--miles", type=float, metavar="MILES", help="how far from --near")
    distance.add_argument("--radius", type=float, metavar="KM", help="the same, in kilometers")
    parser.add_argument(
        "--map", action="append", default=[], type=_field_and_column, metavar="FIELD=COLUMN", help="it is remembered"
    )
    order = parser.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_const", const=True, help="01/02 is February 1")
    order.add_argument("--month-first", dest="day_first", action="store_const", const=False, help="01/02 is January 2")
    parser.add_argument(
        "--history", action="store_true", help="the storm is over: close every call and raise no duties"
    )
    parser.add_argument("--match", action="store_true", help="accept every offered match to a call already typed")
    parser.add_argument("--crs", metavar="SYSTEM", help="the EPSG code or name of the system of its X and Y")
    parser.add_argument("--layer", default="", metavar="NAME", help="addresses: read only this layer of a zip")
    parser.add_argument("--name", default="", help="addresses: what to keep them as; the same name replaces")
    parser.add_argument("--county", default="", metavar="TEXT", help="weather: the district's, as in Camden County, MO")
    add_json(parser)
    parser.set_defaults(run=import_)


def _field_and_column(text: str) -> tuple[str, str]:
    field, equals, column = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f'"{text}" is not FIELD=COLUMN')
    return field.strip().lower(), column


def import_(args: Namespace) -> None:
    with Desk(args.file) as desk, collector_paused():
        summary = _import(args, desk)
    for warning in summary.warnings:
        warn(warning)
    for sentence in summary.not_taken():
        warn(sentence)
    if args.json:
        print_json(summary)
    else:
        _print_summary(summary)


def _import(args: Namespace, desk: Desk) -> ImportSummary:
    if args.kind != "addresses" and (args.layer or args.name):
        raise Refusal("--layer and --name are only for addresses.")
    if args.kind not in ("addresses", "calls", "hospitals", "units") and args.crs:
        raise Refusal("--crs is only for addresses, calls, hospitals and units.")
    if args.kind == "weather":
        from stormdesk.app.importing.weather import import_weather

        return import_weather(desk, args.source, args.county)
    if args.county:
        raise Refusal("--county is only for weather.")
    if args.kind in ("addresses", "roads"):
        return _import_map(args, desk)
    radius = _radius(args, desk)
    read = read_calls_file if args.kind == "calls" else read_list_file
    source = Source(args.kind, read(args.source), dict(args.map), args.day_first, within=radius, crs=args.crs)
    source = source.with_remembered(desk.op.setup)
    if args.kind in LISTS:
        return import_list(desk, source, source.listed())

    reading = source.calls(desk.op.setup, desk.clock())
    match = {record.id for record in reading.records} if args.match else set()
    summary = import_calls(desk, source, reading, history=args.history, match=match)
    if not args.history and is_long_over(reading.records, desk.clock()):
        summary.remarks.append("Every call is over a day old. If the storm is over, import it again with --history.")
    return summary


def _import_map(args: Namespace, desk: Desk) -> ImportSummary:
    from stormdesk.app.importing import maps

    if args.kind == "addresses":
        _radius(args, desk)  # It refuses --near, which would otherwise seem to have worked.
    choices = replace(maps.choices_in(desk.op.setup), mapping=dict(args.map), system=args.crs or "", layer=args.layer)
    file = maps.read_file(args.source, args.kind, choices, lambda _: None, apart=False)
    change = maps.roads_change(desk.board.router.blob, file, replace=args.kind == "roads")
    if args.kind == "roads":
        return maps.import_road_file(desk, file, change)
    maps.refuse_if_useless(args.source, file, change)
    return maps.import_file(desk, file, change, args.name)


def _radius(args: Namespace, desk: Desk) -> Radius | None:
    """The circle that --near gives with --miles, or with --radius in kilometers."""
    in_kilometers = args.radius is not None
    distance = args.radius if in_kilometers else args.miles
    placed_lists = [kind.name for kind in LISTS.values() if kind.has_places]
    if (args.near is None) != (distance is None) or (args.near and args.kind not in placed_lists):
        flag = "--radius" if in_kilometers else "--miles"
        raise Refusal(f"--near and {flag} go together, and only with {' or '.join(placed_lists)}.")
    if not args.near:
        return None
    return Radius(desk.board.places.locate(args.near), distance, in_kilometers)


def _print_summary(summary: ImportSummary) -> None:
    print(one_line(summary.headline()))
    columns = [f"{field}={column}" for field, column in summary.mapping.items() if column]
    if columns:
        print(one_line(f"Columns: {', '.join(columns)}"))
    for finding in summary.findings():
        print(one_line(finding))
