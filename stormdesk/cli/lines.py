"""do, triage and commands: the words that work a line at a time."""

import sys
from argparse import Namespace

from stormdesk.app.policies import loading
from stormdesk.cli.encoding import input_lines
from stormdesk.cli.output import one_line, print_json, print_table
from stormdesk.commands.reference import reference
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import joined
from stormdesk.rules.casualty.road_changes import what_changed
from stormdesk.rules.triage import Triage


def _carried_out(desk: Desk, line: str) -> str:
    """With what a closure or reopening did to each incident."""
    before = desk.board.casualties.situations if desk.op.roads.loaded and "road" in line.casefold() else {}
    closures, message = set(desk.op.roads.closures), desk.do(line).message
    if not before or closures == set(desk.op.roads.closures):
        return message
    after = desk.board.casualties.situations
    return joined(message, *(news for key in before if key in after for news in what_changed(before[key], after[key])))


def do(args: Namespace) -> int:
    failed = False
    with Desk(args.file) as desk:
        desk.journal.require_sound()
        for line in map(str.strip, input_lines(sys.stdin.buffer)):
            if line and not line.startswith("#"):
                try:
                    answer = f"ok {_carried_out(desk, line)}"
                except Refusal as refusal:
                    answer, failed = f"error: {refusal}", True
                print(one_line(answer), flush=True)
    return int(failed)


def triage(args: Namespace) -> None:
    rules = Triage(loading.load_policy(args.policy).policy.triage)
    ranked = [(text, rules.rank(text)) for text in map(str.strip, input_lines(sys.stdin.buffer)) if text]
    if args.json:
        print_json([{"text": text, "priority": each.priority, "reason": each.reason} for text, each in ranked])
    else:
        rows = [(each.priority, text, each.reason) for text, each in ranked]
        print_table(("Priority", "Description", "Reason"), rows, "Give one description a line on standard input.")


def commands(args: Namespace) -> None:
    print(reference())
