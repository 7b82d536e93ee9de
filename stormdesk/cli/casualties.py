"""`rings` and `plan`, and what `show` says of incidents. The JSON keys and values are a fixed interface."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from datetime import datetime

from msgspec.structs import asdict

from stormdesk.cli.arguments import SCENE_HELP, add_file, add_json
from stormdesk.cli.outbox import message_keys
from stormdesk.cli.output import Row, print_json, print_table, warn
from stormdesk.commands.incidents.news import checked_headcount
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.model.region.places import Point
from stormdesk.model.times import iso
from stormdesk.model.units.staging import posted_units, stage_now
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.plan.distribution import Move, Plan
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.rules.casualty.script import words_for
from stormdesk.rules.casualty.situation import Outlook, Situation, presumed_in
from stormdesk.rules.duties.incidents.next_call import next_call
from stormdesk.rules.people.status import responder_status
from stormdesk.views.casualties.calldown import answer_words, news_for
from stormdesk.views.casualties.incident import state_of, unplaced_count
from stormdesk.views.casualties.loads import CUT_OFF, room_left, why_unavailable
from stormdesk.views.casualties.patients import destination_name
from stormdesk.views.casualties.requests import request_number

_RINGS_HEADINGS = ("Ring", "Minutes", "By", "Trauma", "Hospital", "Town", "Phone")
_PLAN_HEADINGS = ("Ring", "Minutes", "Trauma", "Immediate", "Delayed", "Minor", "Capacity", "Hospital", "Town")
_MOST_DOUBTFUL_NAMED = 6
_MOST_PRESUMED_NAMED = 20


def declare_rings(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--scene", required=True, metavar="LAT,LON", help=SCENE_HELP)
    add_json(parser)
    parser.set_defaults(run=rings)


def rings(args: Namespace) -> None:
    """Print the hospital rings around a scene."""
    with Desk(args.file) as desk:
        board = desk.board
        scene = _scene(args, board)
        outlook = board.casualties.outlook(scene)
        _require_rings(outlook, board)
        _warn_of_sites_to_confirm(board, scene)
        _warn_of_presumed(board.casualties.presumed(scene))
    rows = [_ring_row(ringed) for ringed in outlook.rings]
    if args.json:
        print_json(rows)
    else:
        print_table(_RINGS_HEADINGS, [_ring_cells(row) for row in rows], empty="")


def declare_plan(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--scene", required=True, metavar="LAT,LON", help=SCENE_HELP)
    for category in PLANNED:
        parser.add_argument(f"--{category}", type=int, default=0, metavar="N")
    add_json(parser)
    parser.set_defaults(run=plan)


def plan(args: Namespace) -> None:
    """Print where a scene's patients would go, with as many rings open as that takes."""
    needs = {Need(category): checked_headcount(getattr(args, category), category.label) for category in PLANNED}
    with Desk(args.file) as desk:
        board = desk.board
        scene = _scene(args, board)
        outlook, trial, rings_needed = board.casualties.what_if(scene, needs)
        _require_rings(outlook, board)
        if trial.unplaced or any(site.is_unproven for site in board.op.hospitals.values()):
            _warn_of_sites_to_confirm(board, scene)
        _warn_of_presumed(presumed_in(trial, board.op))
        rows = [_plan_row(ringed, trial, board) for ringed in outlook.rings if ringed.ring <= rings_needed]
    unplaced = _by_category({need.category: count for need, count in trial.unplaced.items()})
    if args.json:
        print_json({"hospitals": rows, "unplaced": unplaced, "rings": rings_needed})
    else:
        print_table(_PLAN_HEADINGS, [_plan_cells(row) for row in rows], empty="")
        print("Unplaced:", ", ".join(f"{count} {category}" for category, count in unplaced.items()))


def _scene(args: Namespace, board: Board) -> Point:
    scene = board.places.locate(args.scene)
    doubt = board.casualties.doubt_about(scene)
    if doubt:
        warn(f"CHECK THE PLACE: {doubt}")
    return scene


def _warn_of_sites_to_confirm(board: Board, scene: Point) -> None:
    doubtful = list(map(_in_a_list, board.casualties.to_confirm(scene)))
    if doubtful:
        warn(f"kept out until confirmed (`confirm NAME`): {some(doubtful, _MOST_DOUBTFUL_NAMED)}")


def _warn_of_presumed(hospitals: list[Hospital]) -> None:
    if hospitals:
        names = some(list(map(_in_a_list, hospitals)), _MOST_PRESUMED_NAMED)
        warn(f"used on the name alone, and may have no emergency department (`confirm` or `exclude` each): {names}")


def _in_a_list(hospital: Hospital) -> str:
    """After a comma, its town would read as one more site."""
    if hospital.label == hospital.name:
        return hospital.name
    return f"{hospital.name} ({hospital.town})"


def _require_rings(outlook: Outlook, board: Board) -> None:
    if not board.op.hospitals:
        raise Refusal("No hospitals are listed. First: stormdesk import hospitals FILE LIST")
    if outlook.unknown:
        warn(f"the fixed rings name no one hospital with: {some(outlook.unknown)}. Add its town, or give its id.")
    waiting = [] if outlook.rings else [site.label for site in board.casualties.to_confirm(None)]
    if waiting and not any(site.receives for site in board.op.hospitals.values()):
        sites = some(waiting, _MOST_DOUBTFUL_NAMED)
        raise Refusal(f"No listed site is known to have an emergency department. `confirm NAME` each that has: {sites}")
    if not outlook.rings:
        raise Refusal(
            "No listed hospital that takes casualties has coordinates or a fixed ring. See docs/reference/hospitals.md."
        )


def _by_category(counts: Mapping[Category, int]) -> dict[str, int]:
    """Immediate, Delayed and Minor, each present even if it is none."""
    return {str(category): counts.get(category, 0) for category in PLANNED}


def _ring_row(ringed: RingedHospital) -> Row:
    hospital = ringed.hospital
    adult_trauma_level = None if hospital.children_only else hospital.trauma
    return {
        "id": hospital.id,
        "name": hospital.name,
        "ring": ringed.ring or None,
        "minutes": None if ringed.minutes is None else round(ringed.minutes, 2),
        "by": ringed.by,
        "trauma": adult_trauma_level or None,
        "town": hospital.town,
        "phone": hospital.phone,
        "email": hospital.email or None,
        "mobile": hospital.mobile or None,
        "children_only": bool(hospital.children_only),
        "cut_off": ringed.cut_off,
        "by_name": hospital.is_presumed,
    }


def _plan_row(ringed: RingedHospital, trial: Plan, board: Board) -> Row:
    beds = board.casualties.beds(ringed.hospital)
    moves = [move for move in trial.moves if move.hospital == ringed.hospital.id]
    return {
        **_ring_row(ringed),
        "capacity": _by_category(room_left(beds)),
        "basis": beds.basis,
        "send": _by_category({move.need.category: move.count for move in moves}),
        "reasons": {str(move.need.category): move.reason for move in moves},
    }


def _ring_cells(row: Row) -> list[object]:
    return [row["ring"], _minutes(row), row["by"], row["trauma"], *_name_and_town(row), row["phone"]]


def _plan_cells(row: Row) -> list[object]:
    loads = [f"{row['send'][category]} of {row['capacity'][category]}" for category in PLANNED]
    return [row["ring"], _minutes(row), row["trauma"], *loads, row["basis"], *_name_and_town(row)]


def _name_and_town(row: Row) -> list[str]:
    return [ordinary_capitals(row["name"]), ordinary_capitals(row["town"])]


def _minutes(row: Row) -> str:
    if row["cut_off"]:
        return CUT_OFF
    if row["minutes"] is None:
        return ""
    return f"{row['minutes']:.0f}"


def incidents(board: Board, now: datetime) -> list[Row]:
    """The rows of `show incidents`."""
    return [_incident_row(situation, board.op) for situation in board.casualties.situations.values()]


def _incident_row(situation: Situation, op: Operation) -> Row:
    incident = situation.incident
    # The EOC belongs to the whole operation, whichever incident it was opened under.
    eoc = eoc_of(op.incidents.values())
    active = ["eoc"] if eoc.open else []
    active += [what for what in incident.activations if what != "eoc" and incident.active(what)]
    return {
        "incident": str(incident.number),
        "nature": incident.nature,
        "place": incident.place,
        "victims": incident.victims,
        "untriaged": incident.untriaged,
        "trapped": incident.unreached.trapped,
        "missing": incident.unreached.missing,
        "trapped_by_category": {str(category): incident.unreached.triaged[category] for category in Category},
        "responders": {state: figure.now for state, figure in responder_status(incident).items()},
        "judge": incident.judge,
        "commander": incident.commander,
        "open_ring": incident.open_ring,
        "liaison": eoc.liaison,
        "status": state_of(incident).value,
        "opened": iso(incident.opened, op.zone),
        "active": active,
        "patients": {str(category): incident.tally(category)._asdict() for category in Category},
        "plan": [_move_row(move) for move in situation.plan.moves],
        "unplaced": unplaced_count(situation),
        "requests": [_request_row(request, op) for request in incident.requests.values()],
        "units": {unit.name: stage_now(posting, op) for unit, posting in posted_units(incident.id, op)},
    }


def _move_row(move: Move) -> Row:
    return {
        "category": move.need.category,
        "child": move.need.child,
        "burn": move.need.burn,
        "count": move.count,
        "hospital": move.hospital,
        "reason": move.reason,
        "by_air": move.by_air or None,
    }


def _request_row(request: ResourceRequest, op: Operation) -> Row:
    return {
        "number": request_number(request),
        "what": request.what,
        "source": request.source,
        "status": request.status,
        "quantity": request.quantity,
        "filled": request.filled,
        "priority": request.priority,
        "eta": iso(request.eta, op.zone),
    }


def calldown(board: Board, now: datetime) -> list[Row]:
    """The rows of `show calldown`."""
    rows = []
    for situation in board.casualties.situations.values():
        next_party = next_call(situation, board.due, board.op.policy, now)
        for party in situation.parties:
            rows.append(_party_row(party, situation, board.op, is_next=party is next_party) | message_keys(party, now))
    return rows


def _party_row(party: Party, situation: Situation, op: Operation, *, is_next: bool) -> Row:
    last = party.last
    return {
        "incident": str(situation.incident.number),
        "tier": party.role.tier,
        "party": party.name,
        "phone": party.phone,
        "state": party.state,
        "about": news_for(party) or "first report",
        "at": iso(last.at, op.zone) if last else None,
        "spoke_to": last.said.note if last else "",
        "due": iso(party.due, op.zone),
        "next": is_next,
        "answer": answer_words(situation.incident.answer_of(party.key)) or None,
        "words": words_for(party, situation.incident, op),
    }


def hospitals(board: Board, now: datetime) -> list[Row]:
    """The rows of `show hospitals`."""
    rows = []
    for situation in board.casualties.situations.values():
        rows += [_hospital_row(ringed, situation, board) for ringed in board.casualties.listed(situation)]
    return rows


def _hospital_row(ringed: RingedHospital, situation: Situation, board: Board) -> Row:
    beds = board.casualties.beds(ringed.hospital)
    return {
        "incident": str(situation.incident.number),
        **_ring_row(ringed),
        "basis": beds.basis,
        "polled": iso(beds.news.beds_at, board.op.zone),
        "source": beds.news.beds_source,
        "status": why_unavailable(ringed, beds) or "open",
        "capacity": _by_category(beds.capacity),
        "sent": _by_category(beds.sent),
        "walked_in": _by_category(beds.walked_in),
        "send": _by_category(situation.planned(ringed.hospital.id)),
    }


def patients(board: Board, now: datetime) -> list[Row]:
    """The rows of `show patients`."""
    rows = []
    for incident in board.op.incidents.values():
        rows += [_patient_row(patient, incident.number, board.op) for patient in incident.patients.values()]
    return rows


def _patient_row(patient: Patient, incident_number: int, op: Operation) -> Row:
    return {
        "incident": str(incident_number),
        "number": str(patient.number),
        "tag": patient.tag,
        "category": patient.category,
        "child": patient.child,
        "burn": patient.burn,
        "trapped": op.incidents[patient.incident].is_trapped(patient),
        "responder": patient.responder,
        **asdict(op.people.identity(patient.id)),
        "status": patient.status,
        "vehicle": patient.vehicle,
        "override": patient.override,
        "hospital": patient.hospital or None,
        "destination": destination_name(patient, op) or None,
        "left": iso(patient.left, op.zone),
        "arrived": iso(patient.arrived, op.zone),
    }
