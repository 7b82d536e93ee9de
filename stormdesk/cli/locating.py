"""`stormdesk locate`: where some addresses are."""

import sys
from argparse import ArgumentParser, Namespace

from stormdesk.cli.arguments import add_file, add_json
from stormdesk.cli.encoding import input_lines
from stormdesk.cli.output import print_json, print_table
from stormdesk.desk import Desk
from stormdesk.model.region.facts import point_words
from stormdesk.rules.places.found import Placing


def declare_locate(parser: ArgumentParser) -> None:
    add_file(parser)
    add_json(parser)
    parser.set_defaults(run=locate)


def locate(args: Namespace) -> None:
    with Desk(args.file, read_only=True) as desk:
        texts = [line.strip() for line in input_lines(sys.stdin.buffer) if line.strip()]
        placings = [(text, desk.board.places.find(text)) for text in texts]
    if args.json:
        print_json([_as_json(text, placing) for text, placing in placings])
    else:
        rows = [_as_row(text, placing) for text, placing in placings]
        headings = ("Address", "Coordinates", "Placed by", "Understood as")
        print_table(headings, rows, "Give one address a line on standard input.")


def _as_json(text: str, placing: Placing) -> dict[str, object]:
    found = placing.sure
    if found:
        lat, lon = found.point
        return {"text": text, "lat": lat, "lon": lon, "placed_by": found.how}
    return {"text": text, "lat": None, "lon": None, "placed_by": None}


def _as_row(text: str, placing: Placing) -> tuple[str, str, str, str]:
    found = placing.sure
    if found:
        return text, point_words(found.point), found.how, found.label
    if placing.candidates:
        return text, "not sure", "", " or ".join(candidate.label for candidate in placing.candidates)
    return text, "not found", "", placing.why
