"""The words that the cost summary has in every format."""

from decimal import Decimal

from stormdesk.model.phrases import counted
from stormdesk.model.times import day_text
from stormdesk.rules.costs.labor import LaborLine
from stormdesk.rules.costs.summary import CostSummary, Gap

WHAT_IT_IS = "A working summary, laid out after FEMA's force-account records. It is not an official form."
HOURS_ONLY = "A public version has hours alone. Names, rates and pay are left out."
METHOD = (
    "Hours run from dispatch to clear, and from leaving with a patient to the hospital or, where it is recorded, back. "
    "Time on two runs at once counts once. Days end at local midnight.",
    "Work at a casualty incident and the drive back for another load count too, and a run that ended only because "
    "its call was closed is left to fill in. The after-action report and the table of hours count that run, and of "
    "an incident only its call and its trips, so their hours may differ.",
    "Standby is left out: time in staging, between trips, covering a station, or queued for a call.",
    "Labor is the time that people were aboard a working unit. It has no time in quarters or at a desk, so check it "
    "against the payroll. Equipment rates do not include the operator.",
    "Hours are rounded to a hundredth, and each line's cost to the cent.",
)
GAP_KINDS = {"rate": "Rate", "pay": "Pay", "crew": "Crew", "overlap": "Crew", "vehicle": "Vehicle", "time": "Time"}
_MISSING = {
    "rate": ("rates for {}", "unit"),
    "pay": ("pay", ""),
    "crew": ("who was aboard", ""),
    "overlap": ("which unit somebody was on", ""),
    "vehicle": ("which vehicle was used", ""),
    "time": ("times for {}", "run"),
}


def dollars(amount: Decimal | None) -> str:
    return "" if amount is None else f"${amount:,.2f}"


def period(summary: CostSummary) -> str:
    days = summary.days
    if not days:
        return ""
    ends = dict.fromkeys(day_text(day, year=True) for day in (days[0], days[-1]))
    return " to ".join(ends)


def crew_words(line: LaborLine) -> str:
    """What is known of those who were not named. Empty for a named person."""
    if line.name:
        return ""
    if not line.people:
        return "size not recorded"
    words = "1 not named" if line.people == 1 else f"up to {line.people} not named"
    return f"{words} (usual crew)" if line.is_usual else words


def what_is_missing(summary: CostSummary) -> str:
    """Such as "rates for 3 units; times for 1 run"."""
    parts = []
    for kind, (words, noun) in _MISSING.items():
        gaps = [gap for gap in summary.gaps if gap.ours and gap.kind == kind]
        if gaps:
            parts.append(words.format(counted(sum(len(gap.who) for gap in gaps), noun)))
    return "; ".join(parts)


def cautions(summary: CostSummary) -> list[str]:
    """What a reader must know of the whole summary, beyond whether it is complete."""
    sentences = []
    if summary.equipment and not summary.has_roster:
        sentences.append("There is no roster, so units are counted as the agency's own unless it has said otherwise.")
    if summary.taken_as_ours:
        sentences.append(
            f"Added during the operation, and counted as the agency's own: {', '.join(summary.taken_as_ours)}. "
            "Check that none is mutual aid."
        )
    if not summary.priced:
        sentences.append(HOURS_ONLY)
    return sentences


def gap_words(gap: Gap) -> str:
    return gap.words if gap.ours else f"{gap.words} Mutual aid."
