"""The plan as a list: everyone living who is still at the scene, and where each should go."""

from msgspec.structs import replace

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import Category, Need
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.lookups import hospital_words
from stormdesk.rules.casualty.plan.distribution import Move
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import Action
from stormdesk.views.casualties.incident import expectant_at_scene, patient_number, waiting_count
from stormdesk.views.casualties.parts import category_badge, no_action
from stormdesk.views.people.unreached import rescue_action, still_to_come
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Category", ems=5.8),
    ListColumn("Patients", ems=5),
    ListColumn("Go to", share=5),
    ListColumn("Why", share=6),
)
EMPTY = "Nobody is waiting for a hospital. Press Count to give the numbers."

_EXPECTANT_KEY = "expectant"
_SEND = "Send…"
_RESCUED = "Freed or found…"


def plan_rows(situation: Situation, op: Operation) -> dict[str, ListRow]:
    """Those with no hospital, then the plan's moves, the Expectant, and last the trapped and the missing."""
    rows = {}
    advice = Cell(_advice_for_unplaced(situation), "danger")
    for need, count in situation.plan.unplaced.items():
        rows[str(need)] = _row(need, count, Cell("UNPLACED", "danger", bold=True), advice)
    for move in situation.plan.moves:
        hospital = Cell(op.hospital_title(move.hospital), tag="STABILIZE" if move.stabilize else "")
        if move.by_air:
            hospital = Cell(hospital.text, tag=joined("BY AIR", hospital.tag), tag_tone="accent")
        reason = _reason(move, situation)
        if op.hospitals[move.hospital].is_presumed:
            reason = Cell(joined("Confirm that it has an emergency department", move.reason), "warn")
        rows[_key(move)] = _row(move.need, move.count, hospital, reason)
    expectant = _expectant_and_free(situation.incident)
    if expectant:
        reassess = Cell("Reassess, and send once the Immediate and Delayed have left", "warn")
        rows[_EXPECTANT_KEY] = _row(Need(Category.EXPECTANT), expectant, Cell("At the scene"), reassess)
    return rows | still_to_come(situation.incident)


def to_send_count(incident: Incident) -> int:
    return waiting_count(incident) + _expectant_and_free(incident)


def _expectant_and_free(incident: Incident) -> int:
    return expectant_at_scene(incident) - incident.unreached.triaged[Category.EXPECTANT]


def plan_news(situation: Situation, road_news: str) -> str:
    """What the last closure changed, unless the drive times are still being worked out."""
    if situation.outlook.current:
        return road_news
    return "Working out drive times…"


def plan_actions(situation: Situation | None, key: str, board: Board) -> list[Action]:
    elsewhere = Action("Send elsewhere…", "transport", {"number": "1"}, asks=True, enabled=situation is not None)
    rescue = rescue_action(situation.incident, key) if situation else None
    if rescue:
        return [no_action(_SEND, "accent"), elsewhere, replace(rescue, label=_RESCUED)]
    return [send_action(situation, key, board), elsewhere, no_action(_RESCUED)]


def send_action(situation: Situation | None, key: str, board: Board) -> Action:
    """The sending of one patient from the row with this key, or their rescue if they cannot leave yet."""
    if situation is None:
        return no_action(_SEND, "accent")
    rescue = rescue_action(situation.incident, key)
    if rescue:
        return rescue
    if key == _EXPECTANT_KEY:
        return _send_one(situation.incident, Need(Category.EXPECTANT), hospital="")
    for move in situation.plan.moves:
        if _key(move) == key:
            hospital = hospital_words(board.op.hospitals[move.hospital], board)
            action = _send_one(situation.incident, move.need, hospital)
            return replace(action, values=action.values | {"vehicle": move.by_air}) if move.by_air else action
    if situation.wants_next_ring:
        # Unplaced patients cannot be sent, so the button is off. Enter on their row offers the next ring.
        return Action(_SEND, "ring", asks=True, enabled=False, tone="accent")
    return no_action(_SEND, "accent")


def _send_one(incident: Incident, need: Need, hospital: str) -> Action:
    """A known patient with that need goes before one who is only counted."""
    for patient in incident.patients.values():
        if incident.can_leave(patient) and patient.need == need:
            values = {"patient": patient_number(patient), "hospital": hospital}
            return Action(_SEND, "send", values, asks=True, tone="accent")
    values = {"number": "1", "category": need.category, "kind": need.kind, "hospital": hospital}
    return Action(_SEND, "transport", values, asks=True, tone="accent")


def _key(move: Move) -> str:
    return f"{move.need} {move.hospital} {move.by_air}".strip()


def _advice_for_unplaced(situation: Situation) -> str:
    if not situation.outlook.rings:
        return "There are no rings yet"
    if situation.wants_next_ring:
        return "Open the next ring"
    return "No hospital on the list has room for them"


def _reason(move: Move, situation: Situation) -> Cell:
    """Any doubt about the hospital's room is moved to the front, since a long reason is cut short."""
    doubt = situation.guesses.get(move.hospital)
    if not doubt:
        return Cell(move.reason, "dim")
    return Cell(joined(doubt.capitalize(), move.reason.removesuffix(f" · {doubt}")), "warn")


def _row(need: Need, count: int, destination: Cell, reason: Cell) -> ListRow:
    patients = Cell(f"{count} {need.kind}".strip(), bold=True)
    return ListRow((category_badge(need.category), patients, destination, reason))
