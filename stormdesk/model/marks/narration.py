"""Each mark of a dispatch procedure in words, for the log and the reports."""

from string import Template

from stormdesk.model.district.facts import FallbackSet
from stormdesk.model.facts import Fact
from stormdesk.model.marks.facts import REDUCED_RATE, CallMarked, DistrictMarked, Marked, MaydayMarked, UnitMarked, What
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, counted, some, with_detail
from stormdesk.model.policy.facts import DispatchingSet
from stormdesk.model.region.facts import BoxesListed
from stormdesk.model.units.facts import UnitEquipped

# The mark's text follows these, unless they use it.
_WORDS: dict[str, str] = {
    What.DONE: "Done ($ref)",
    What.BALANCE: "Full response asked for",
    What.BOX: "Box $text",
    What.CROSS: "Cross streets",
    What.BACKUP: "$unit sent because $text did not answer",
    What.RELEASED: "$unit released by $text",
    What.CANCEL_ASKED: "Cancellation asked for",
    What.CONFIRMED: "Confirmed",
    What.HAS_CALL: "Has the call",
    What.AWAITING: "$unit awaiting a crew",
    What.MUTUAL_AID: "Mutual aid requested",
    What.SECOND_MEDICAL: "A second medical call",
    What.CONTROL: "Under control",
    What.TIMER: "Incident clock",
    What.SIZE_UP: "Size-up",
    What.PROGRESS: "Progress report",
    What.JURISDICTION: "$text has jurisdiction",
    What.ORDER: "Order from $unit",
    What.INFO: "Information",
    What.SAFETY: "Safety information",
    What.RUN_NUMBER: "$unit run number",
    What.URGENT: "URGENT",
    What.EVACUATION: "EVACUATION ordered",
    What.PAR: "PAR called",
    What.MISSING: "$unit reports a member MISSING",
    What.REASON: "Reason",
    What.SAFE: "Reported safe",
    What.TONED: "Toned out",
    What.TURNED_BACK: "$unit turned back",
    What.TRANSFERRED: "Transferred to $text",
    What.NO_ANSWER: "No answer",
    What.LOST: "Contact lost by every means",
    What.EMERGENCY: "Emergency button",
    What.DECLARED: "Declared",
    What.ACKNOWLEDGED: "Command acknowledged",
    What.ENDED: "Over",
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
        case What.ALARM if ref.isdecimal():
            return with_detail(ALARMS[min(int(ref), len(ALARMS) - 1)].capitalize(), text)
        case What.SPECIAL:
            need = policy.responses.needs.get(text)
            return f"Special call for {ref} {(need and need.name) or text}{'' if ref == '1' else 's'}"
        case What.REDUCED:
            return with_detail(f"Reduced by {text}", unit and f"{unit} released")
        case What.ADDED:
            return f"{unit} took the place of {text}" if text else f"{unit} added itself"
        case What.MILESTONE:
            return with_detail(policy.milestones.get(ref) or ref, text)
        case What.STAGING:
            return "Level 2 staging" + _clause(" at ", text) + _clause(", supervised by ", unit)
        case What.CHANNEL:
            return f"Operations channel: {text or 'none'}"
        case What.ANSWER:
            return f"{policy.questions.get(ref, ref)} {text}"
        case What.NOTIFIED:
            return f"Told {party}" + _clause(", ETA ", text)
        case What.REQUESTED:
            return f"Asked to tell {party}"
        case What.MEDEVAC:
            return f"Medevac {unit}".strip() + _clause(", landing at ", text)
        case What.ACCOUNTED:
            return with_detail(f"{unit or 'All'} accounted for", text)
        case What.DEVIATION:
            return with_detail(f"Against the procedure ({text})", ref)
        case What.RATE:
            return f"{unit or 'All units'} responding {rate_words(ref)}"
        case What.ON_AIR:
            return "On the air" if text else "Off the air"
        case What.DETAIL:
            return with_detail(ref.capitalize() or "Heard", text)
        case What.LINKED:
            return f"At call {op.number_of(ref)}"
        case What.STANDBY:
            return f"Emergency standby: {text}" if text else "Emergency standby released"
        case What.RECALL:
            call = _clause(" for call ", ref and op.number_of(ref))
            return f"Stage {text} recall{call}" if text else "Recall over"
        case What.COVER:
            return f"{unit} covers {text}" if text else f"{unit} returns to its own station"
    return ""
