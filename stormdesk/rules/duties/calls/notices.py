"""What must be asked of a caller, and told to a utility, an outside agency or the responding crews."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.cad_share import is_cads_alone
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.intake import answered, has_the_caller, questions
from stormdesk.rules.dispatch.parties import EMS, MEDEVAC, PartyNotice, notices, phone_of
from stormdesk.rules.dispatch.radio import hail, signs
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import Owed, Rule, after, done_at, earliest, until_done


def _about(notice: PartyNotice, scene: CallProcedure, since: datetime, policy: DutyPolicy) -> Owed:
    details = {
        "party": notice.party.name,
        "phone": phone_of(notice.key, notice.party, scene.op),
        "ask_eta": "What is your ETA?" if notice.party.eta else "",
        "frequency": scene.policy.radio.medevac,
        "zone": scene.marks.text(MarkKind.MEDEVAC),
    }
    values = {"calls": scene.call.number, "party": notice.key}
    owed = Owed(
        since, after(since, policy), None, tuple(details.items()), part=notice.key, group=notice.key, values=values
    )
    return owed._replace(command=MEDEVAC, values={}, group=scene.call.id) if notice.key == MEDEVAC else owed


def _notify(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A helicopter is not arranged until it has both a landing zone and an ETA."""
    for notice in notices(scene):
        met = notice.told.at if notice.told else None
        if notice.key == MEDEVAC:
            zoned = earliest(*(mark.at for mark in scene.marks.of(MarkKind.MEDEVAC) if mark.text))
            met = max(zoned, notice.eta.at) if zoned and notice.eta else None
        case = Case(script=notice.party.script) if notice.party.script else None
        if not scene.call.open:
            case = Case(words=policy.cases.get("ended", Case()).words, script=notice.party.script)
        owed = _about(notice, scene, notice.since, policy)
        yield owed._replace(met=met, lapsed=None if met else notice.waived, case=case, firm=notice.key == EMS)


def _eta(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for notice in notices(scene):
        if notice.told and notice.party.eta and notice.key != MEDEVAC and notice.eta is not notice.told:
            yield _about(notice, scene, notice.told.at, policy)._replace(met=notice.eta.at if notice.eta else None)


@dispatch_work
def _intake(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The caller is gone once a unit arrives. Nothing here ever holds up a dispatch."""
    if asked := questions(scene):
        have, since = answered(scene), scene.typed_at
        left = [words for key, words in asked.items() if key not in have]
        times = [at for key, (at, _) in have.items() if key in asked]
        details = ("questions", " ".join(left or asked.values())), ("count", str(len(left or asked)))
        met = earliest(None if left else max([since, *times]), done_at(scene.marks, "intake", "caller"))
        yield Owed(since, after(since, policy), met, details, lapsed=scene.arrival, covers=("caller",))


@dispatch_work
def _stay_on_line(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """At a call that is dangerous enough for status checks, the caller is in danger too."""
    if has_the_caller(scene) and any(each.status_check for each in scene.natures):
        yield until_done(scene.marks, "stay-on-line", "caller", scene.typed_at, policy)._replace(lapsed=scene.arrival)


def _supplemental(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A danger to the crews is passed on even by a desk that only follows CAD."""
    owed = [each for each in information.tellings(scene) if each.due and not each.at_once]
    follows = scene.policy.dispatches is False or op.policy.dispatches is False
    if is_cads_alone(scene.call) and (follows or scene.call.left_feed):
        owed = [each for each in owed if each.item.safety or each.told]
    return _broadcasts(owed, scene, policy)


def _broadcasts(owed: list[information.Telling], scene: CallProcedure, policy: DutyPolicy) -> Iterator[Owed]:
    """One broadcast serves everyone who is listening by then."""
    for (told, gone), group in groupby(sorted(owed, key=lambda each: tuple(map(str, _state(each)))), _state):
        tellings = list(group)
        items = sorted(dict.fromkeys(each.item for each in tellings), key=lambda item: (not item.safety, item.at))
        listeners = {each.listener.id: each.listener.unit for each in tellings}
        since = min(each.due for each in tellings if each.due)
        with_mdc = [each.unit for each in scene.call.working if information.has_mdc(scene, each)]
        details = {
            "information": information.in_sentences(item.text for item in items),
            "listeners": "all units" if items[0].safety else some(list(listeners.values())),
            "mdcs": some(with_mdc),
        }
        covers = (*(item.id for item in items), *listeners, *(a.id for a in scene.call.working if a.responded))
        case = policy.cases.get("safety") if items[0].safety else None
        owed_now = Owed(since, after(since, policy), told, tuple(details.items()), "", items[0].id, gone, case, covers)
        yield owed_now._replace(firm=True, group="safety") if items[0].safety else owed_now


def _state(telling: information.Telling) -> tuple[datetime | None, datetime | None]:
    return telling.told, None if telling.told else telling.listener.ended


@dispatch_work
def _mdc_message(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """What goes on the air is sent to the MDCs with it. This is for what does not."""
    crews = [each for each in scene.sent if information.has_mdc(scene, each)]
    if not crews:
        return
    on_air = {each.item.id for each in information.tellings(scene)}
    ends = [each.ended for each in crews if each.ended]
    gone = max(ends) if len(ends) == len(crews) else None
    messages: dict[datetime | None, list[information.Information]] = defaultdict(list)
    for item in information.items(scene):
        if item.id not in on_air and not item.only_for and not (gone and gone <= item.at):
            messages[done_at(scene.marks, "mdc-message", item.id)].append(item)
    for sent, items in messages.items():
        since = max(items[0].at, crews[0].since)
        details = {
            "information": information.in_sentences(item.text for item in items),
            "mdcs": some([each.unit for each in crews if each.working] or [each.unit for each in crews]),
        }
        owed = Owed(since, after(since, policy), sent, tuple(details.items()), part=items[0].id, lapsed=gone)
        yield owed._replace(covers=tuple(item.id for item in items))


def _run_number(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Due once the ambulance arrives. One that CAD dispatched has its number in CAD."""
    for each in scene.sent:
        since = each.onscene or (each.cleared if each.responded and not each.ending else None)
        if since and not each.from_cad and scene.unit(each).type in policy.types:
            met = earliest(*(m.at for m in scene.marks.of(MarkKind.RUN_NUMBER) if key_of(m.unit) == key_of(each.unit)))
            values = {"unit": each.unit}
            yield Owed(since, after(since, policy), met, tuple(values.items()), part=each.id, values=values)


def _relay(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An order's `ref` is who had jurisdiction when it came, if that was somebody else."""
    for mark in scene.marks.of(MarkKind.ORDER):
        if mark.ref:
            details = {"order": mark.text, "from": mark.unit, "to": mark.ref, "hail": hail(mark.ref, scene.policy)}
            yield until_done(scene.marks, "relay", mark.id, mark.at, policy, **details)


def _cancel_request(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in scene.marks.of(MarkKind.CANCEL_ASKED):
        units = signs((each.unit for each in scene.call.working), op)
        owed = until_done(
            scene.marks, "cancel-request", mark.id, mark.at, policy, request=mark.text, hail=hail(units, scene.policy)
        )
        yield owed._replace(
            met=owed.met or scene.call.ended, values={"reason": f"per the responding unit: {mark.text}"}
        )


def _deviation(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for place, mark in enumerate(scene.marks):
        if mark.what == MarkKind.DEVIATION and not mark.ref:
            met = earliest(*(later.at for later in scene.marks[place:] if later.what == MarkKind.REASON))
            yield Owed(mark.at, after(mark.at, policy), met, (("deviation", mark.text),), part=mark.id)


_PARTY = ("party", "phone", "ask_eta", "frequency", "zone")
RULES = (
    Rule("supplemental", _supplemental, blanks=("information", "listeners", "mdcs"), label="Said", cases=("safety",)),
    Rule(
        "cancel-request",
        _cancel_request,
        "cancel",
        ("request",),
        label="It cancels",
        other_label="It continues",
        other="done",
        marks=(MarkKind.CANCEL_ASKED,),
    ),
    Rule("relay", _relay, blanks=("order", "from", "to"), label="Relayed", marks=(MarkKind.ORDER,), outlasts=True),
    Rule("stay-on-line", _stay_on_line, label="Done"),
    Rule(
        "intake",
        _intake,
        "intake",
        ("questions", "count"),
        asks=True,
        label="Answers",
        other="done",
        other_label="No more to ask",
    ),
    Rule("mdc-message", _mdc_message, blanks=("information", "mdcs"), label="Sent"),
    Rule(
        "notify",
        _notify,
        "notified",
        _PARTY,
        label="Told",
        other="eta",
        other_label="With ETA",
        cases=("ended",),
        outlasts=True,
    ),
    Rule("eta", _eta, "eta", _PARTY, asks=True, marks=(MarkKind.NOTIFIED,)),
    Rule("run-number", _run_number, "run-number", ("unit",), asks=True, outlasts=True),
    Rule("deviation", _deviation, "why", ("deviation",), asks=True, marks=(MarkKind.DEVIATION,), outlasts=True),
)
