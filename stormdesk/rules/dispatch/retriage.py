"""What new information does to a call's priority. The rules may raise their own rank, but never a person's."""

from collections.abc import Sequence

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Flagged, Ranked
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact
from stormdesk.rules.dispatch.reported import other_reports, place_of
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.triage import Triage

_RECENT = 20  # how many earlier notes a new one is read with


def on_threat(call: Call, threat: Verdict | None, source: str, news: bool = False) -> list[Fact]:
    """`source` is where the threat was read, such as "a note". It is `news` if it was heard after the call ended."""
    if threat is None or not (threat.priority.outranks(call.priority) or _unattended_high(call, threat, news)):
        return []
    why = f"{source} reads as {threat.priority.label} ({threat.reason})"
    if call.ranked_by_person or not call.open:
        return [Flagged(call.id, why, threat.priority)]
    raised = Verdict(threat.priority, threat.reason, call.call_type or threat.call_type)
    return [Ranked(call.id, raised, by_person=False), Flagged(call.id, why, threat.priority, raised=True)]


def _unattended_high(call: Call, threat: Verdict, news: bool) -> bool:
    """Word of a life threat where nobody is going must be seen, even if the call was already High."""
    return threat.priority is Priority.HIGH and (news or call.status is Status.CANCELED)


def on_note(call: Call, text: str, triage: Triage, news: bool = False) -> list[Fact]:
    shown = triage.read_note(call.nature, text, [note.text for note in call.notes[-_RECENT:]])
    return on_doubt(call, shown, "a note") or on_threat(call, shown, "a note", news)


def on_doubt(call: Call, verdict: Verdict | None, source: str) -> list[Fact]:
    """Words that the rules cannot weigh may be a threat: a person is asked, and a rank of Low does not stand."""
    if not (verdict and verdict.priority is Priority.UNTRIAGED and call.open and call.priority not in URGENT):
        return []
    asked = Flagged(call.id, f"{source} needs a look ({verdict.reason})")
    unsettled = call.priority is Priority.LOW and not call.ranked_by_person
    return [Ranked(call.id, verdict, by_person=False), asked] if unsettled else [asked]


def on_new_place(call: Call, triage: Triage) -> list[Fact]:
    """`call` already has its new address or place name. A place only ever raises a call."""
    said = _said(call, triage)
    with_it, without = (triage.rank(call.nature, said, call.cad_priority, each) for each in (place_of(call), ""))
    return on_threat(call, with_it, "the place") if with_it != without else []


def _said(call: Call, triage: Triage) -> list[str]:
    return [*(note.text for note in call.notes), *(text for _, text in other_reports(call, triage))]


def on_new_nature(
    call: Call, nature: str, cad_priority: str, triage: Triage, may_lower: bool, repeats: Sequence[Call] = ()
) -> list[Fact]:
    """A person's correction of the call type may lower the rules' rank, but not below what its repeats report.

    A change from CAD only asks.
    """
    said = [text for each in (call, *repeats) for text in _said(each, triage)]
    verdict = triage.rank(nature, said, cad_priority, place_of(call))
    for repeat in repeats:
        if repeat.priority.outranks(verdict.priority):
            verdict = Verdict(repeat.priority, repeat.reason, verdict.call_type or repeat.call_type)
    if verdict.priority.outranks(call.priority) and (call.ranked_by_person or not may_lower):
        return on_threat(call, verdict, "the new call type") if call.open else [Ranked(call.id, verdict, False)]
    if not may_lower and (asked := on_doubt(call, verdict, "CAD's new call type")):
        return asked
    if not may_lower and call.open and call.priority.outranks(verdict.priority):
        why = f"CAD's new call type reads as {verdict.priority.label} ({verdict.reason})"
        return [] if call.ranked_by_person else [Flagged(call.id, why, None)]
    unchanged = verdict == Verdict(call.priority, call.reason, call.call_type)
    return [] if unchanged else [Ranked(call.id, verdict, by_person=False)]
