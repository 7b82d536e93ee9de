"""Duties to pass information and orders to the crews, and to question the caller."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.cad_share import is_cads_alone
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.information import Information, Telling
from stormdesk.rules.dispatch.intake import answered, has_the_caller, questions
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import DONE, Owed, done_at, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule

_CALLER = "caller"  # the token of a duty toward the caller, of whom a call has only one


@Rule(
    "supplemental",
    about=scopes.CALL,
    title="Give units further information",
    timed_from="it comes",
    blanks=("information", "listeners", "mdcs"),
    cases=("safety",),
    label="Said",
)
def _supplemental(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A danger to the crews is passed on even by a desk that only follows CAD."""
    tellings = [telling for telling in information.tellings(procedure) if telling.due and not telling.at_once]
    if not tellings:
        return
    only_follows_cad = procedure.policy.dispatches is False or op.policy.dispatches is False
    if is_cads_alone(procedure.call) and (only_follows_cad or procedure.call.left_feed):
        tellings = [telling for telling in tellings if telling.item.safety or telling.told]

    # One broadcast serves everyone who is listening by then, so tellings that ended alike are one duty.
    by_ending: dict[tuple[datetime | None, datetime | None], list[Telling]] = defaultdict(list)
    for telling in tellings:
        listener_left = None if telling.told else telling.listener.ended
        by_ending[telling.told, listener_left].append(telling)
    for told, listener_left in sorted(by_ending, key=lambda ending: (str(ending[0]), str(ending[1]))):
        owed = _broadcast(by_ending[told, listener_left], procedure, policy)
        owed.met = told
        owed.lapsed = listener_left
        yield owed


def _broadcast(tellings: list[Telling], procedure: CallProcedure, policy: DutyPolicy) -> Owed:
    working = procedure.call.working
    items = list(dict.fromkeys(telling.item for telling in tellings))
    items.sort(key=lambda item: (not item.safety, item.at))
    listeners = {telling.listener.id: telling.listener.unit for telling in tellings}
    responding = [assignment.id for assignment in working if assignment.responded]
    since = min(telling.due for telling in tellings if telling.due)
    owed = Owed(
        since,
        due_after(since, policy),
        details={
            "information": information.in_sentences(item.text for item in items),
            "listeners": some(list(listeners.values())),
            "mdcs": some([assignment.unit for assignment in working if information.has_mdc(procedure, assignment)]),
        },
        part=items[0].id,
        covers=(*(item.id for item in items), *listeners, *responding),
    )
    if items[0].safety:
        owed.details["listeners"] = "all units"
        owed.case = policy.cases.get("safety")
        owed.group = "safety"
        owed.cannot_snooze = True
    return owed


@Rule(
    "cancel-request",
    about=scopes.CALL,
    title="Put a request to cancel to the units",
    timed_from="it is made",
    blanks=("request",),
    command="cancel",
    label="It cancels",
    other=DONE,
    other_label="It continues",
    needs_marks=(MarkKind.CANCEL_ASKED,),
)
def _cancel_request(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(MarkKind.CANCEL_ASKED):
        units = spoken_call_signs((assignment.unit for assignment in procedure.call.working), op)
        details = {"request": mark.text, "hail": hail(units, procedure.policy)}
        owed = until_done(procedure.marks, "cancel-request", mark.id, mark.at, policy, **details)
        owed.met = owed.met or procedure.call.ended
        owed.values = {"reason": f"per the responding unit: {mark.text}"}
        yield owed


@Rule(
    "relay",
    about=scopes.CALL,
    title="Relay an order to the agency with jurisdiction",
    timed_from="it is given",
    blanks=("order", "from", "to"),
    label="Relayed",
    needs_marks=(MarkKind.ORDER,),
    outlasts=True,
    in_call_history=True,
)
def _relay(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An order's `ref` is the agency that had jurisdiction when it came, if that was not the one that gave it."""
    for mark in procedure.marks.of(MarkKind.ORDER):
        if mark.ref:
            details = {"order": mark.text, "from": mark.unit, "to": mark.ref, "hail": hail(mark.ref, procedure.policy)}
            yield until_done(procedure.marks, "relay", mark.id, mark.at, policy, **details)


@Rule(
    "stay-on-line",
    about=scopes.CALL,
    title="Stay on the line with the caller at a domestic",
    timed_from="the call is taken",
    label="Done",
)
@dispatch_work
def _stay_on_line(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """At a call that is dangerous enough for status checks, the caller is in danger too."""
    if has_the_caller(procedure) and any(nature.status_check for nature in procedure.natures):
        owed = until_done(procedure.marks, "stay-on-line", _CALLER, procedure.typed_at, policy)
        owed.lapsed = procedure.arrival
        yield owed


@Rule(
    "intake",
    about=scopes.CALL,
    title="Ask the caller the standard questions",
    timed_from="the call is taken",
    wall_title="Caller to question",
    blanks=("questions", "count"),
    command="intake",
    label="Answers",
    asks=True,
    other=DONE,
    other_label="No more to ask",
)
@dispatch_work
def _intake(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The caller is gone once a unit arrives. Nothing here ever holds up a dispatch."""
    to_ask = questions(procedure)
    if not to_ask:
        return
    since = procedure.typed_at
    answers = answered(procedure)
    unanswered = [question for key, question in to_ask.items() if key not in answers]
    all_answered = None
    if not unanswered:
        all_answered = max(since, *(at for key, (at, _) in answers.items() if key in to_ask))
    listed = unanswered or list(to_ask.values())
    yield Owed(
        since,
        due_after(since, policy),
        met=earliest(all_answered, done_at(procedure.marks, "intake", _CALLER)),
        lapsed=procedure.arrival,
        details={"questions": " ".join(listed), "count": str(len(listed))},
        covers=(_CALLER,),
    )


@Rule(
    "mdc-message",
    about=scopes.CALL,
    title="Send information to the units' MDCs",
    timed_from="it comes",
    blanks=("information", "mdcs"),
    label="Sent",
)
@dispatch_work
def _mdc_message(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """This is for information that stays off the air. What is broadcast is sent to the MDCs with the broadcast."""
    crews = [sent for sent in procedure.sent if information.has_mdc(procedure, sent)]
    if not crews:
        return
    ends = [crew.ended for crew in crews if crew.ended]
    all_left = max(ends) if len(ends) == len(crews) else None
    on_air = {telling.item.id for telling in information.tellings(procedure)}
    items_by_time_sent: dict[datetime | None, list[Information]] = defaultdict(list)
    for item in information.items(procedure):
        came_too_late = all_left and all_left <= item.at
        if item.id not in on_air and not item.only_for and not came_too_late:
            items_by_time_sent[done_at(procedure.marks, "mdc-message", item.id)].append(item)

    recipients = [crew for crew in crews if crew.working] or crews
    for sent_at, items in items_by_time_sent.items():
        since = max(items[0].at, crews[0].since)
        yield Owed(
            since,
            due_after(since, policy),
            met=sent_at,
            lapsed=all_left,
            details={
                "information": information.in_sentences(item.text for item in items),
                "mdcs": some([crew.unit for crew in recipients]),
            },
            part=items[0].id,
            covers=tuple(item.id for item in items),
        )
