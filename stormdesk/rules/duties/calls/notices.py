"""Duties to tell a utility or an outside agency of a call, and to complete the call's record."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.crew_messages import place_words
from stormdesk.rules.dispatch.parties import EMS, MEDEVAC, PartyNotice, notices, phone_of
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, due_after, earliest
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.messages import party_addresses

_PARTY_BLANKS = ("party", "phone", "ask_eta", "frequency", "zone")


def _owed_to_party(notice: PartyNotice, procedure: CallProcedure, since: datetime, policy: DutyPolicy) -> Owed:
    """One party's duties share a line, except a helicopter's, which are arranged call by call."""
    details = {
        "party": notice.party.name,
        "phone": phone_of(notice.key, notice.party, procedure.op),
        "ask_eta": "What is your ETA?" if notice.party.eta else "",
        "frequency": procedure.policy.radio.medevac,
        "zone": procedure.marks.text(MarkKind.MEDEVAC),
    }
    owed = Owed(since, due_after(since, policy), details=details, part=notice.key)
    if notice.key == MEDEVAC:
        owed.group = procedure.call.id
        owed.command = MEDEVAC
    else:
        owed.group = notice.key
        owed.values = {"calls": procedure.call.number, "party": notice.key}
    return owed


@Rule(
    "notify",
    about=scopes.CALL,
    title="Tell the utility, or others, of a call",
    timed_from="the call is taken",
    wall_title="Utility or agency to tell",
    blanks=_PARTY_BLANKS,
    cases=("ended",),
    command="notified",
    label="Told",
    other="eta",
    other_label="With ETA",
    outlasts=True,
    is_notification=True,
)
def _notify(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for notice in notices(procedure):
        owed = _owed_to_party(notice, procedure, notice.since, policy)
        owed.met = _notified_at(notice, procedure)
        if not owed.met:
            owed.lapsed = notice.waived
        owed.cannot_snooze = notice.key == EMS
        if not procedure.call.open:
            owed.case = Case(words=policy.cases.get("ended", Case()).words, script=notice.party.script)
        elif notice.party.script:
            owed.case = Case(script=notice.party.script)
        yield owed


def _notified_at(notice: PartyNotice, procedure: CallProcedure) -> datetime | None:
    """A helicopter is not arranged until it has both a landing zone and an ETA."""
    if notice.key != MEDEVAC:
        return notice.told.at if notice.told else None
    zone_given = earliest(*(mark.at for mark in procedure.marks.of(MarkKind.MEDEVAC) if mark.text))
    if zone_given and notice.eta:
        return max(zone_given, notice.eta.at)
    return None


@Rule(
    party_addresses.RULE,
    about=scopes.CALL,
    title="Give a call's new address to a utility, or others, who had the old one",
    timed_from="it changes",
    measure="switch",
    wall_title="New address for a utility or agency",
    blanks=("party", "phone", "was", "now"),
    label="Told",
    outlasts=True,
    keeps_past=False,
)
def _party_address(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = procedure.call
    if not party_addresses.may_have_moved(call):
        return
    for notice in notices(procedure):
        was = party_addresses.wrongly_given(notice.key, call, op)
        if was:
            since = party_addresses.readdressed_at(call, op) or notice.since
            token = party_addresses.token_for(notice.key, call)
            phone = phone_of(notice.key, notice.party, op)
            details = {"party": notice.party.name, "phone": phone, "was": was, "now": place_words(call)}
            yield Owed(since, due_after(since, policy), details=details, part=token, covers=(notice.key, token))


@Rule(
    "eta",
    about=scopes.CALL,
    title="Get a utility's ETA",
    timed_from="it was told",
    wall_title="ETA to get",
    blanks=_PARTY_BLANKS,
    command="eta",
    asks=True,
    needs_marks=(MarkKind.NOTIFIED,),
    is_timer=True,
)
def _eta(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for notice in notices(procedure):
        gives_eta = notice.party.eta and notice.key != MEDEVAC
        gave_it_when_told = notice.eta is notice.told
        if notice.told and gives_eta and not gave_it_when_told:
            owed = _owed_to_party(notice, procedure, notice.told.at, policy)
            if notice.eta:
                owed.met = notice.eta.at
            yield owed


@Rule(
    "run-number",
    about=scopes.CALL,
    title="Enter an ambulance's run number",
    timed_from="it arrives",
    blanks=("unit",),
    command="run-number",
    asks=True,
    outlasts=True,
)
def _run_number(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An ambulance that CAD dispatched has its number in CAD."""
    for sent in procedure.sent:
        since = sent.onscene
        if since is None and sent.responded and not sent.ending:
            since = sent.cleared  # It went and came back, though nobody logged its arrival.
        if since is None or sent.from_cad or procedure.unit(sent).type not in policy.types:
            continue
        numbers = procedure.marks.of(MarkKind.RUN_NUMBER)
        yield Owed(
            since,
            due_after(since, policy),
            met=earliest(*(mark.at for mark in numbers if key_of(mark.unit) == key_of(sent.unit))),
            details={"unit": sent.unit},
            part=sent.id,
            values={"unit": sent.unit},
        )


@Rule(
    "deviation",
    about=scopes.CALL,
    title="Give the reason for going against a procedure",
    timed_from="it is done",
    blanks=("deviation",),
    command="why",
    asks=True,
    needs_marks=(MarkKind.DEVIATION,),
    outlasts=True,
)
def _deviation(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A deviation whose mark has a `ref` was explained at the time."""
    for index, mark in enumerate(procedure.marks):
        if mark.what == MarkKind.DEVIATION and not mark.ref:
            explained = earliest(*(later.at for later in procedure.marks[index:] if later.what == MarkKind.REASON))
            yield Owed(
                mark.at, due_after(mark.at, policy), met=explained, details={"deviation": mark.text}, part=mark.id
            )
