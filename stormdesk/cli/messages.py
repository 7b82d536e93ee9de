"""`stormdesk messages`."""

import os
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from threading import Event

from stormdesk.app.messages.access import SID_SETTING, TOKEN_SETTING, Access, is_allowed
from stormdesk.app.messages.courier import Courier
from stormdesk.app.messages.entering import Typed, entered
from stormdesk.app.messages.simulation import Simulation
from stormdesk.channels.web.address import WebAddress
from stormdesk.cli.arguments import add_file
from stormdesk.cli.output import one_line, warn
from stormdesk.commands.messages.carrying import to_send
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.accounts import Accounts, accounts_of
from stormdesk.model.messages.facts import OFFLINE, WAITING, MessageResult
from stormdesk.model.operation import Change
from stormdesk.model.phrases import counted, with_detail
from stormdesk.rules.messages.sending import is_waiting_here
from stormdesk.storage.journal.failures import Locked

_SMTP_SETTING = "STORMDESK_SMTP_PASSWORD"
_IMAP_SETTING = "STORMDESK_IMAP_PASSWORD"
_SECONDS_BETWEEN_TURNS = 0.25
_WAITS_FOR_A_BUSY_SERVER = timedelta(seconds=30)  # with --once


def declare_messages(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--once", action="store_true", help="send what is waiting, take in what has come, and stop")
    parser.add_argument(
        "--smtp", default="", metavar="URL", help=f"smtp(s)://USER@HOST; a password goes in it or in {_SMTP_SETTING}"
    )
    parser.add_argument(
        "--imap", default="", metavar="URL", help=f"imap(s)://USER@HOST; a password goes in it or in {_IMAP_SETTING}"
    )
    parser.add_argument("--from", dest="sender", default="", metavar="ADDRESS", help="the address that e-mail is from")
    parser.add_argument(
        "--twilio",
        nargs="?",
        const="",
        metavar="URL",
        help=f"send texts, with the keyring's login or {SID_SETTING} and {TOKEN_SETTING}; URL replaces the service's",
    )
    parser.add_argument("--number", default="", metavar="FROM", help="the Twilio number that texts are from")
    parser.set_defaults(run=messages)


def messages(args: Namespace) -> None:
    with Desk(args.file) as desk:
        if desk.op.setup.drill:
            _simulate(desk, args.once)
            return
        access = _access(args, accounts_of(desk.op))
        if access.lacks_twilio_login():
            warn(f"Set {SID_SETTING} and {TOKEN_SETTING}, or save the Twilio account in the window.")
        rounds = _Rounds(desk, access)
        _warn_of_others(desk)
        try:
            if args.once:
                rounds.go_once()
            else:
                rounds.go_on()
        finally:
            rounds.courier.close(desk)


def _simulate(desk: Desk, once: bool) -> None:
    print("A drill sends nothing, and opens no connection. Its results and replies are simulated.", flush=True)
    simulation = Simulation()
    while True:
        with suppress(Locked):  # Another program is saving a long import, and the next turn does the same again.
            desk.catch_up()
            for news in simulation.turn(desk):
                print(one_line(news), flush=True)
        if once:
            break
        time.sleep(_SECONDS_BETWEEN_TURNS)
    if simulation.next_due(desk):
        print("More is to come within two minutes. Run this again then, or leave out --once.")


def _access(args: Namespace, saved: Accounts) -> Access:
    """Only the servers that are named are used. With none, they are those that this computer has set up."""
    if not is_allowed(saved):
        saved = Accounts()
    if args.sender and not args.smtp:
        raise Refusal("--from is only for --smtp.")
    if not (args.smtp or args.imap or args.number or args.twilio is not None):
        if saved == Accounts():
            raise Refusal("Messages are not set up on this computer. Give --smtp, --imap, or --twilio and --number.")
        return Access(accounts=saved, **_passwords())
    number = args.number
    if args.twilio is not None and not number:
        number = saved.number
        if not number:
            raise Refusal("--twilio needs --number, the number that texts are from.")
    sender = args.sender
    if args.smtp == saved.smtp:
        sender = sender or saved.sender
    if args.twilio:
        WebAddress(args.twilio, "token")  # It refuses one that would carry the token unencrypted.
    servers = {"smtp": args.smtp, "imap": args.imap, "twilio_url": args.twilio or ""}
    return entered(Typed(sender=sender, number=number, **servers, **_passwords()))


def _passwords() -> dict[str, str]:
    return {"smtp_password": os.environ.get(_SMTP_SETTING, ""), "imap_password": os.environ.get(_IMAP_SETTING, "")}


def _warn_of_others(desk: Desk) -> None:
    ctx = desk.context()
    waiting = [message for message in ctx.op.unsettled.values() if message.state_at(ctx.now) == WAITING]
    others = [message for message in waiting if not is_waiting_here(message, ctx.station, ctx.file)]
    if others:
        stations = ", ".join(sorted({message.station for message in others}))
        warn(f"{counted(len(others), 'message')} can be sent only from the file in which {stations} queued them.")


class _Rounds:
    """A courier, turned by this program's own loop, with all that it does printed."""

    def __init__(self, desk: Desk, access: Access) -> None:
        self._desk = desk
        self._woken = Event()
        self.courier = Courier(access, self._woken.set)
        desk.listeners.append(self._print_results)

    def go_once(self) -> None:
        """It fails if anything could not be sent or fetched, once it has done all that it can."""
        self._send_all()
        self._take_all()
        troubles = self.courier.troubles(self._desk)
        if troubles:
            raise Refusal(" ".join(troubles))
        for message in to_send(self._desk.context()):
            if message.why:
                raise Refusal(f"The {message.said.label} is NOT sent yet. {message.why}")

    def go_on(self) -> None:
        told: list[str] = []
        while True:
            self._turn(self.courier.turn)
            troubles = self.courier.troubles(self._desk)
            if troubles != told:
                warn(" ".join(troubles) or "Messages are working again.")
            told = troubles
            self._rest()

    def _send_all(self) -> None:
        clock = self._desk.clock
        deadline = clock() + _WAITS_FOR_A_BUSY_SERVER
        lanes = self.courier.lanes
        while not self._turn(self.courier.send) or any(lane.may_send_by(deadline, clock()) for lane in lanes):
            self._rest()

    def _take_all(self) -> None:
        clock = self._desk.clock
        deadline = clock() + _WAITS_FOR_A_BUSY_SERVER
        self._turn(self.courier.listen)
        while any(listener.may_bring_more_by(deadline, clock()) for listener in self.courier.listeners):
            self._rest()
            self._turn(self.courier.listen)

    def _turn(self, step: Callable[[Desk], list[str] | None]) -> bool:
        """False if it must be taken again."""
        is_in_a_burst = self._woken.is_set() and self.courier.is_sending
        self._woken.clear()
        try:
            if not is_in_a_burst:
                self._desk.catch_up()
            for news in step(self._desk) or ():
                print(one_line(news), flush=True)
        except Locked:
            return False  # Another program is saving a long import, and nothing is lost by waiting for it.
        return True

    def _rest(self) -> None:
        if not self.courier.has_more_to_write:
            self._woken.wait(_SECONDS_BETWEEN_TURNS)

    def _print_results(self, change: Change) -> None:
        for entry in change.entries:
            result = entry.fact
            if not isinstance(result, MessageResult) or entry.writer != self._desk.journal.writer:
                continue
            message = self._desk.op.messages.get(result.message)
            if message and result.result != OFFLINE:
                print(one_line(with_detail(f"{message.said.label}: {result.result}", result.why)), flush=True)
