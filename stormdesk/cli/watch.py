"""`stormdesk watch`."""

import os
import time
from argparse import ArgumentParser, Namespace
from contextlib import closing

from msgspec.structs import replace

from stormdesk.app.sources.addresses import is_url, parted, parts_of
from stormdesk.app.sources.entering import NOT_IN_A_DRILL, Entered, entered
from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.live import LiveSource
from stormdesk.cli.arguments import add_file
from stormdesk.cli.output import one_line, warn
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation
from stormdesk.model.sources.facts import ANYONE, EARLIER, FOLDER, SourceSettings
from stormdesk.storage.journal.failures import Locked

_PASSWORD_SETTING = "STORMDESK_SOURCE_PASSWORD"
_SECONDS_BETWEEN_TURNS = 0.25
_SECONDS_FOR_A_FIRST_LOOK = 30
_NO_SENDERS = (
    "No sender is listed, so a page from ANYONE who can write to this mailbox becomes a call. "
    "List dispatch's address with --from."
)


def declare_watch(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "source",
        metavar="SOURCE",
        help=f"a file or folder, or an http(s):// or imap(s):// URL; a password goes in it or in {_PASSWORD_SETTING}",
    )
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only rows with this text, or COLUMN=TEXT; commas mean or"
    )
    parser.add_argument("--once", action="store_true", help="take what is there now, and stop")
    parser.add_argument(
        "--close-gone", action="store_true", help="the feed lists open calls only, so close each call that leaves it"
    )
    parser.add_argument(
        "--from",
        dest="senders",
        action="append",
        default=[],
        metavar="SENDER",
        help="mail: an address or domain that may make calls; repeat it for more",
    )
    parser.add_argument("--earlier", action="store_true", help="also take pages from before the operation began")
    parser.add_argument("--every", type=int, default=0, metavar="SECONDS", help="how often to look")
    parser.add_argument("--quiet-after", type=int, metavar="MINUTES", help="when to warn of silence; 0 for never")
    for key, label in _options().items():
        parser.add_argument(f"--{key}", dest=f"option_{key}", default="", metavar="TEXT", help=label.lower())
    parser.set_defaults(run=watch)


def _options() -> dict[str, str]:
    return {option.key: option.label for kind in KINDS.values() for option in kind.options}


def watch(args: Namespace) -> None:
    with Desk(args.file) as desk:
        source = _source(args, desk.op)
        # Its troubles are kept apart from those of a window that reads the same source.
        settings = replace(source.settings, id=derived_id("watch", source.settings.address))
        if KINDS[settings.kind].has_senders and not settings.senders:
            warn(_NO_SENDERS)
            settings = replace(settings, senders=(ANYONE,))
        with closing(LiveSource(settings, source.access, args.once)) as live:
            if args.once:
                _take_once(desk, live)
            else:
                _follow(desk, live)


def _source(args: Namespace, op: Operation) -> Entered:
    """If the operation lists this source, its settings and its saved password serve for any that are not given."""
    kind = _kind_of(args.source)
    _check_flags(args, kind)
    settings = SourceSettings("", kind, "", args.source)
    password = ""
    if kind != FOLDER:
        if op.setup.drill:
            raise Refusal(NOT_IN_A_DRILL)
        password = os.environ.get(_PASSWORD_SETTING, "")
        shown, _ = parted(args.source, password)
        settings = next((listed for listed in op.sources.listed.values() if listed.address == shown), settings)

    options = settings.options | {key: getattr(args, f"option_{key}") for key in _given_options(args)}
    if args.earlier:
        options[EARLIER] = "yes"
    typed = replace(
        settings,
        address=args.source,
        only=args.only or settings.only,
        close_gone=args.close_gone or settings.close_gone,
        senders=tuple(args.senders) or settings.senders,
        options=options,
        every_seconds=args.every or settings.every_seconds,
    )
    if args.quiet_after is not None:
        typed = replace(typed, quiet_minutes=args.quiet_after)
    return entered(op, typed, password=password)


def _given_options(args: Namespace) -> list[str]:
    return [key for key in _options() if getattr(args, f"option_{key}")]


def _kind_of(source: str) -> str:
    if not is_url(source):
        return FOLDER
    parts = parts_of(source)
    names = [name for name, kind in KINDS.items() if parts.scheme in kind.schemes and kind.path_has in parts.path]
    if not names:
        raise Refusal(f"{parts.scheme}:// cannot be watched. Give a path, or an http(s):// or imap(s):// URL.")
    return max(names, key=lambda name: len(KINDS[name].path_has))


def _check_flags(args: Namespace, kind_name: str) -> None:
    """A flag that this kind of source has no use for must not seem to have worked."""
    kind = KINDS[kind_name]
    if args.senders and not kind.has_senders:
        raise Refusal("--from is only for a mailbox.")
    if args.earlier and not (kind.has_senders or kind_name == FOLDER):
        raise Refusal("--earlier is only for a mailbox or a folder.")
    if (args.only or args.close_gone) and not kind.lists_calls:
        raise Refusal("--only and --close-gone are only for a file, folder or web address that lists calls.")
    for key in _given_options(args):
        if all(option.key != key for option in kind.options):
            raise Refusal(f"--{key} is not for this kind of source ({kind.title.lower()}).")
    if not 0 <= args.every <= 1440 or not 0 <= (args.quiet_after or 0) <= 1440:
        raise Refusal("--every and --quiet-after must be between 0 and 1,440.")


def _take_once(desk: Desk, live: LiveSource) -> None:
    live.begin_look(desk.op, desk.clock())
    live.wait()
    _take_news(desk, live)
    _warn_of_doubts(live, set())
    look = live.health.last_look
    if look is None:
        raise Refusal(live.health.failure)
    trouble = live.health.trouble(desk.op.policy, desk.clock())
    if look.faults:
        raise Refusal(trouble)
    if trouble:
        warn(trouble)


def _follow(desk: Desk, live: LiveSource) -> None:
    live.begin_look(desk.op, desk.clock())
    live.wait(_SECONDS_FOR_A_FIRST_LOOK)
    live.collect(desk.clock())
    if live.health.needs_a_person:  # a wrong password cannot be put right while this runs
        raise Refusal(live.health.failure)

    warned: set[str] = set()
    last_trouble = ""
    while True:
        try:
            _take_news(desk, live)
        except Locked:
            continue  # another program is saving a long import, and nothing is lost by waiting for it
        _warn_of_doubts(live, warned)
        trouble = live.health.trouble(desk.op.policy, desk.clock())
        if trouble != last_trouble:
            warn(trouble or f"{live.settings.name} is working again")
        last_trouble = trouble
        if not live.wait(_SECONDS_BETWEEN_TURNS):
            time.sleep(_SECONDS_BETWEEN_TURNS)


def _take_news(desk: Desk, live: LiveSource) -> None:
    desk.catch_up()
    news = live.turn(desk)
    if news:
        print(one_line(news), flush=True)


def _warn_of_doubts(live: LiveSource, warned: set[str]) -> None:
    warnings = list(live.health.warnings)
    if live.health.holds_back:
        warnings.append("To take what came before the operation, add --earlier.")
    for warning in warnings:
        if warning not in warned:
            warn(warning)
            warned.add(warning)
