"""What new information does to a call's priority. The rules may raise their own rank, but never a person's.

Each function gives the facts to record: a new rank, a flag that asks a person to look again, both or neither.
"""

from collections.abc import Sequence

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Flagged, Ranked
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact
from stormdesk.rules.dispatch.reported import other_reports, place_of
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.triage.ranking import Triage

_RECENT_NOTES = 20  # how many earlier notes a new one is read with


def on_threat(call: Call, threat: Verdict | None, source: str, news: bool = False) -> list[Fact]:
    """`source` is where the threat was read, such as "a note". It is `news` if it was heard after the call ended."""
    if threat is None:
        return []
    # Word of a life threat where nobody is going must be seen, even if the call was already High.
    unattended = threat.priority is Priority.HIGH and (news or call.status is Status.CANCELED)
    if not unattended and not threat.priority.outranks(call.priority):
        return []
    why = f"{source} reads as {threat.priority.label} ({threat.reason})"
    if call.ranked_by_person or not call.open:
        return [Flagged(call.id, why, threat.priority)]
    raised = Verdict(threat.priority, threat.reason, call.call_type or threat.call_type)
    return [Ranked(call.id, raised, by_person=False), Flagged(call.id, why, threat.priority, raised=True)]


def on_doubt(call: Call, verdict: Verdict | None, source: str) -> list[Fact]:
    """Words that the rules cannot weigh may be a threat: a person is asked, and a rank of Low does not stand."""
    if verdict is None or verdict.priority is not Priority.UNTRIAGED:
        return []
    if not call.open or call.priority in URGENT:
        return []
    flag = Flagged(call.id, f"{source} needs a look ({verdict.reason})")
    if call.priority is Priority.LOW and not call.ranked_by_person:
        return [Ranked(call.id, verdict, by_person=False), flag]
    return [flag]


def on_note(call: Call, text: str, triage: Triage, news: bool = False) -> list[Fact]:
    earlier = [note.text for note in call.notes[-_RECENT_NOTES:]]
    verdict = triage.read_note(call.nature, text, earlier)
    return on_doubt(call, verdict, "a note") or on_threat(call, verdict, "a note", news)


def on_new_place(call: Call, triage: Triage) -> list[Fact]:
    """`call` already has its new address or place name. A place only ever raises a call."""
    texts = _texts_of(call, triage)
    with_place = triage.rank(call.nature, texts, call.cad_priority, place_of(call))
    without_place = triage.rank(call.nature, texts, call.cad_priority, "")
    if with_place == without_place:
        return []
    return on_threat(call, with_place, "the place")


def on_new_nature(
    call: Call, nature: str, cad_priority: str, triage: Triage, may_lower: bool, repeats: Sequence[Call] = ()
) -> list[Fact]:
    """A person's correction `may_lower` the rules' rank, but not below what the call's repeats report.

    A change from CAD lowers no open call. It only asks.
    """
    texts = [text for report in (call, *repeats) for text in _texts_of(report, triage)]
    verdict = triage.rank(nature, texts, cad_priority, place_of(call))
    for repeat in repeats:
        if repeat.priority.outranks(verdict.priority):
            verdict = Verdict(repeat.priority, repeat.reason, verdict.call_type or repeat.call_type)

    from_cad = not may_lower
    if call.open and verdict.priority.outranks(call.priority) and (call.ranked_by_person or from_cad):
        return on_threat(call, verdict, "the new call type")
    if call.open and from_cad:
        doubt = on_doubt(call, verdict, "CAD's new call type")
        if doubt:
            return doubt
        if call.priority.outranks(verdict.priority):
            if call.ranked_by_person:
                return []
            return [Flagged(call.id, f"CAD's new call type reads as {verdict.priority.label} ({verdict.reason})", None)]
    if verdict == Verdict(call.priority, call.reason, call.call_type):
        return []
    return [Ranked(call.id, verdict, by_person=False)]


def _texts_of(call: Call, triage: Triage) -> list[str]:
    return [note.text for note in call.notes] + [text for _, text in other_reports(call, triage)]
