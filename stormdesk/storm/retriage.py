"""What new information does to a call's priority. The rules may raise their own rank, but never a person's."""

from stormdesk.model.call import Call, Status
from stormdesk.model.facts import Fact, Flagged, Ranked
from stormdesk.model.priority import Priority, Verdict
from stormdesk.storm.stack import URGENT
from stormdesk.triage import Triage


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
    return threat.priority is Priority.HIGH and (news or call.status is Status.CANCELLED)


def on_note(call: Call, text: str, triage: Triage, news: bool = False) -> list[Fact]:
    shown = triage.read_note(call.nature, text)
    return _on_doubt(call, shown, "a note") or on_threat(call, shown, "a note", news)


def _on_doubt(call: Call, verdict: Verdict | None, source: str) -> list[Fact]:
    """Words that the rules cannot weigh may be a threat: a person is asked, and a rank of Low does not stand."""
    if not (verdict and verdict.priority is Priority.UNTRIAGED and call.open and call.priority not in URGENT):
        return []
    asked = Flagged(call.id, f"{source} needs a look ({verdict.reason})")
    unsettled = call.priority is Priority.LOW and not call.ranked_by_person
    return [Ranked(call.id, verdict, by_person=False), asked] if unsettled else [asked]


def on_new_nature(call: Call, nature: str, cad_priority: str, triage: Triage, may_lower: bool) -> list[Fact]:
    """A person's correction of the call type may lower the rules' rank. A change from CAD only asks."""
    verdict = triage.rank(nature, [note.text for note in call.notes], cad_priority)
    if verdict.priority.outranks(call.priority) and (call.ranked_by_person or not may_lower):
        return on_threat(call, verdict, "the new call type") if call.open else [Ranked(call.id, verdict, False)]
    if not may_lower and (asked := _on_doubt(call, verdict, "CAD's new call type")):
        return asked
    if not may_lower and call.open and call.priority.outranks(verdict.priority):
        why = f"CAD's new call type reads as {verdict.priority.label} ({verdict.reason})"
        return [] if call.ranked_by_person else [Flagged(call.id, why, None)]
    unchanged = verdict == Verdict(call.priority, call.reason, call.call_type)
    return [] if unchanged else [Ranked(call.id, verdict, by_person=False)]
