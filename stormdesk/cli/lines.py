"""`stormdesk do`, `triage` and `commands`: the words that work a line at a time."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from stormdesk.app.policies import loading
from stormdesk.cli.arguments import add_file, add_json
from stormdesk.cli.encoding import LONGEST_LINE, input_lines
from stormdesk.cli.output import one_line, print_json, print_table
from stormdesk.commands.reference import reference
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.casualty.road_changes import what_changed
from stormdesk.rules.triage.ranking import Triage


def declare_do(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.set_defaults(run=do)


def do(args: Namespace) -> int:
    """Answer each line with `ok` or `error:`. The exit code is 1 if any line was refused."""
    exit_code = 0
    with Desk(args.file) as desk:
        desk.journal.require_sound()
        for line in _typed_lines():
            if line.startswith("#"):
                _point_out_a_call(desk, line)
                continue
            try:
                answer = f"ok {_carry_out(desk, line)}"
            except Refusal as refusal:
                answer = f"error: {_why_not(desk, line, refusal)}"
                exit_code = 1
            print(one_line(answer), flush=True)
    return exit_code


def _point_out_a_call(desk: Desk, comment: str) -> None:
    """Scripts number their comments, so "#4 ..." stays one. But it may be news of call 4, so it is pointed out."""
    number, _, words = comment[1:].partition(" ")
    if words and number.isdecimal() and any(call.open for call in desk.op.numbered(number)):
        advice = f'"{brief(comment, 40)}" was skipped as a comment. If it is about call {number}, leave out the #.'
        print(one_line(f"warning: {advice}"), file=sys.stderr, flush=True)


def _why_not(desk: Desk, line: str, refusal: Refusal) -> str:
    """The refusal, with the choices that a window would offer. A threat to life is kept, as the window keeps it."""
    sentences = [str(refusal)]
    if isinstance(refusal, StorageFailure) or len(line) > LONGEST_LINE:
        return sentences[0]
    typed = desk.read(line)
    if typed.choices:
        numbered = (f"({number}) {choice.words}" for number, choice in enumerate(typed.choices, 1))
        sentences.append(f"It may mean: {' '.join(numbered)}.")
    if typed.warns_of_a_threat:
        try:
            sentences.append(desk.keep_refused(line))
        except StorageFailure as failure:
            sentences.append(f"It may tell of a threat to life, and could not be kept: {failure}")
    return " ".join(sentences)


def _typed_lines() -> Iterator[str]:
    """The lines of standard input that are not blank, each as soon as it arrives."""
    for line in input_lines(sys.stdin.buffer):
        if line.strip():
            yield line.strip()


def _check_length(line: str) -> None:
    if len(line) > LONGEST_LINE:
        raise Refusal(f'The line "{brief(line[:LONGEST_LINE])}" is over the limit of {LONGEST_LINE:,} characters.')


def _carry_out(desk: Desk, line: str) -> str:
    """Carry out a line and give its message, with what a road's closing or reopening did to each incident."""
    _check_length(line)
    may_change_roads = desk.op.roads.loaded and "road" in line.casefold()
    before = desk.board.casualties.situations if may_change_roads else {}
    closures = set(desk.op.roads.closures)
    message = desk.do(line).message
    if not before or closures == set(desk.op.roads.closures):
        return message

    after = desk.board.casualties.situations
    news: list[str] = []
    for incident in before:
        if incident in after:
            news += what_changed(before[incident], after[incident])
    return joined(message, *news)


def declare_triage(parser: ArgumentParser) -> None:
    parser.add_argument("--policy", default="storm", metavar="PRESET|PATH")
    add_json(parser)
    parser.set_defaults(run=triage)


def triage(args: Namespace) -> None:
    rules = Triage(loading.load_policy(args.policy).policy.triage)
    ranked = []
    for text in _typed_lines():
        _check_length(text)
        ranked.append((text, rules.rank(text)))
    if args.json:
        print_json([{"text": text, "priority": rank.priority, "reason": rank.reason} for text, rank in ranked])
    else:
        rows = [(rank.priority, text, rank.reason) for text, rank in ranked]
        print_table(("Priority", "Description", "Reason"), rows, "Give one description a line on standard input.")


def declare_commands(parser: ArgumentParser) -> None:
    parser.set_defaults(run=commands)


def commands(args: Namespace) -> None:
    print(reference())
