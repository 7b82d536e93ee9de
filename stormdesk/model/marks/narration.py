"""Each mark of a dispatch procedure in words, for the log and the reports."""

from string import Template

from stormdesk.model.district.facts import FallbackSet
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import (
    REDUCED_RATE,
    CallMarked,
    DistrictMarked,
    Marked,
    MarkKind,
    MaydayMarked,
    UnitMarked,
)
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, counted, some, with_detail
from stormdesk.model.policy.facts import DispatchingSet
from stormdesk.model.region.facts import BoxesListed
from stormdesk.model.units.facts import UnitEquipped

# The mark's text follows these, unless they use it.
_WORDS: dict[str, str] = {
    MarkKind.DONE: "Done ($ref)",
    MarkKind.BALANCE: "Full response asked for",
    MarkKind.BOX: "Box $text",
    MarkKind.CROSS: "Cross streets",
    MarkKind.BACKUP: "$unit sent because $text did not answer",
    MarkKind.RELEASED: "$unit released by $text",
    MarkKind.CANCEL_ASKED: "Cancellation asked for",
    MarkKind.CONFIRMED: "Confirmed",
    MarkKind.HAS_CALL: "Has the call",
    MarkKind.AWAITING: "$unit awaiting a crew",
    MarkKind.MUTUAL_AID: "Mutual aid requested",
    MarkKind.SECOND_MEDICAL: "A second medical call",
    MarkKind.CONTROL: "Under control",
    MarkKind.TIMER: "Incident clock",
    MarkKind.SIZE_UP: "Size-up",
    MarkKind.PROGRESS: "Progress report",
    MarkKind.JURISDICTION: "$text has jurisdiction",
    MarkKind.ORDER: "Order from $unit",
    MarkKind.INFO: "Information",
    MarkKind.SAFETY: "Safety information",
    MarkKind.RUN_NUMBER: "$unit run number",
    MarkKind.URGENT: "URGENT",
    MarkKind.EVACUATION: "EVACUATION ordered",
    MarkKind.PAR: "PAR called",
    MarkKind.MISSING: "$unit reports a member MISSING",
    MarkKind.REASON: "Reason",
    MarkKind.SAFE: "Reported safe",
    MarkKind.TONED: "Toned out",
    MarkKind.TURNED_BACK: "$unit turned back",
    MarkKind.TRANSFERRED: "Transferred to $text",
    MarkKind.NO_ANSWER: "No answer",
    MarkKind.LOST: "Contact lost by every means",
    MarkKind.EMERGENCY: "Emergency button",
    MarkKind.DECLARED: "Declared",
    MarkKind.ACKNOWLEDGED: "Command acknowledged",
    MarkKind.ENDED: "Over",
}
DESK_ROLES = {
    True: "This desk dispatches CAD's calls",
    False: "This desk only follows CAD",
    None: "The procedures say whether this desk dispatches CAD's calls",
}


def narrate_dispatch(fact: Fact, op: Operation) -> str:
    """Empty for a fact of any other kind."""
    match fact:
        case CallMarked():
            return f"Call {op.number_of(fact.call)} · {mark_words(fact, op)}"
        case UnitMarked():
            return f"{fact.unit} · {mark_words(fact, op)}"
        case MaydayMarked():
            mayday = op.maydays.get(fact.mayday)
            return f"{mayday.label.upper() if mayday else 'MAYDAY'} · {mark_words(fact, op)}"
        case DistrictMarked():
            return mark_words(fact, op)
        case DispatchingSet():
            return DESK_ROLES[fact.dispatches]
        case UnitEquipped():
            return f"{fact.unit} has: {', '.join(fact.equipment) or 'nothing beyond its type'}"
        case FallbackSet():
            where = f" in {some([area.name for area in fact.areas], 20)}" if fact.areas else ""
            return (f"Fallback {fact.level}" if fact.level else "Fallback lifted") + where
        case BoxesListed():
            removed = f", {len(fact.removed)} removed" if fact.removed else ""
            return f"Run cards: {counted(len(fact.boxes), 'card')} listed{removed}"
    return ""


def rate_words(rate: str) -> str:
    return "at a reduced rate" if rate == REDUCED_RATE else "with lights and siren"


def mark_words(mark: Marked, op: Operation) -> str:
    if special := _of_its_case(mark, op):
        return special
    words = _WORDS.get(mark.what, mark.what)
    said = Template(words).safe_substitute(text=mark.text, ref=mark.ref, unit=mark.unit).strip()
    return with_detail(said[:1].upper() + said[1:], "" if "$text" in words else mark.text)


def _clause(opening: str, detail: str) -> str:
    return opening + detail if detail else ""


def _of_its_case(mark: Marked, op: Operation) -> str:
    text, unit, ref, policy = mark.text, mark.unit, mark.ref, op.policy
    party = policy.notifications[ref].name if ref in policy.notifications else ref
    match mark.what:
        case MarkKind.ALARM if ref.isdecimal():
            return with_detail(ALARMS[min(int(ref), len(ALARMS) - 1)].capitalize(), text)
        case MarkKind.SPECIAL:
            need = policy.responses.needs.get(text)
            return f"Special call for {ref} {(need and need.name) or text}{'' if ref == '1' else 's'}"
        case MarkKind.REDUCED:
            return with_detail(f"Reduced by {text}", unit and f"{unit} released")
        case MarkKind.ADDED:
            return f"{unit} took the place of {text}" if text else f"{unit} added itself"
        case MarkKind.MILESTONE:
            return with_detail(policy.milestones.get(ref) or ref, text)
        case MarkKind.STAGING:
            return "Level 2 staging" + _clause(" at ", text) + _clause(", supervised by ", unit)
        case MarkKind.CHANNEL:
            return f"Operations channel: {text or 'none'}"
        case MarkKind.ANSWER:
            return f"{policy.questions.get(ref, ref)} {text}"
        case MarkKind.NOTIFIED:
            return f"Told {party}" + _clause(", ETA ", text)
        case MarkKind.REQUESTED:
            return f"Asked to tell {party}"
        case MarkKind.MEDEVAC:
            return f"Medevac {unit}".strip() + _clause(", landing at ", text)
        case MarkKind.ACCOUNTED:
            return with_detail(f"{unit or 'All'} accounted for", text)
        case MarkKind.DEVIATION:
            return with_detail(f"Against the procedure ({text})", ref)
        case MarkKind.RATE:
            return f"{unit or 'All units'} responding {rate_words(ref)}"
        case MarkKind.ON_AIR:
            return "On the air" if text else "Off the air"
        case MarkKind.DETAIL:
            return with_detail(ref.capitalize() or "Heard", text)
        case MarkKind.LINKED:
            return f"At call {op.number_of(ref)}"
        case MarkKind.STANDBY:
            return f"Emergency standby: {text}" if text else "Emergency standby released"
        case MarkKind.RECALL:
            call = _clause(" for call ", ref and op.number_of(ref))
            return f"Stage {text} recall{call}" if text else "Recall over"
        case MarkKind.COVER:
            return f"{unit} covers {text}" if text else f"{unit} returns to its own station"
    return ""
