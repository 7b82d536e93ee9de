"""rings and plan, and what `show` says of incidents. The JSON keys are a fixed interface."""

from argparse import Namespace
from collections.abc import Mapping
from datetime import datetime

from stormdesk.cli.output import Row, print_json, print_table, warn
from stormdesk.commands.incidents.news import people
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.phrases import some
from stormdesk.model.region.hospital import PLANNED, Category, Need
from stormdesk.model.region.places import Point
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import words_for
from stormdesk.rules.casualty.rings import Ringed
from stormdesk.rules.casualty.situation import Outlook, Situation
from stormdesk.rules.duties.incidents.next_call import next_call
from stormdesk.rules.travel.locate import locate


def rings(args: Namespace) -> None:
    with Desk(args.file) as desk:
        scene = _scene(args, desk.board)
        rows = [_ringed(each) for each in _checked(desk.board.casualties.outlook(scene), desk.board).rings]
        if doubtful := desk.board.casualties.to_confirm(scene):
            warn(f"kept out until confirmed (`confirm NAME`): {some([each.label for each in doubtful], 6)}")
    if args.json:
        print_json(rows)
    else:
        cells = [(r["ring"], _minutes(r), r["by"], r["trauma"], r["name"], r["town"], r["phone"]) for r in rows]
        print_table(("Ring", "Minutes", "By", "Trauma", "Hospital", "Town", "Phone"), cells, "")


def plan(args: Namespace) -> None:
    needs = {Need(category): people(getattr(args, category), category.label) for category in PLANNED}
    with Desk(args.file) as desk:
        casualties = desk.board.casualties
        outlook, made, needed = casualties.what_if(_scene(args, desk.board), needs)
        rows: list[Row] = []
        for each in (each for each in _checked(outlook, desk.board).rings if each.ring <= needed):
            beds, moves = casualties.beds(each.hospital), [m for m in made.moves if m.hospital == each.hospital.id]
            send = _three({move.need.category: move.count for move in moves})
            capacity = _three({category: beds.room(category) for category in PLANNED})
            reasons = {str(move.need.category): move.reason for move in moves}
            rows.append(_ringed(each) | {"capacity": capacity, "basis": beds.basis, "send": send, "reasons": reasons})
    unplaced = _three({need.category: count for need, count in made.unplaced.items()})
    if args.json:
        print_json({"hospitals": rows, "unplaced": unplaced, "rings": needed})
        return
    cells = [
        (
            r["ring"],
            _minutes(r),
            r["trauma"],
            *(f"{r['send'][c]} of {r['capacity'][c]}" for c in PLANNED),
            r["basis"],
            r["name"],
            r["town"],
        )
        for r in rows
    ]
    print_table(
        ("Ring", "Minutes", "Trauma", "Immediate", "Delayed", "Minor", "Capacity", "Hospital", "Town"), cells, ""
    )
    print(f"Unplaced: {', '.join(f'{count} {category}' for category, count in unplaced.items())}")


def _scene(args: Namespace, board: Board) -> Point:
    scene = locate(args.scene, board.op, board.router)
    if doubt := board.casualties.doubt_about(scene):
        warn(f"CHECK THE PLACE: {doubt}")
    return scene


def _checked(outlook: Outlook, board: Board) -> Outlook:
    if not board.op.hospitals:
        raise Refusal("No hospitals are listed. First: stormdesk import hospitals FILE LIST")
    if outlook.unknown:
        warn(f"the fixed rings name no one hospital with: {some(outlook.unknown)}. Add its town, or give its id.")
    if not outlook.rings:
        raise Refusal(
            "No listed hospital that takes casualties has coordinates or a fixed ring. See docs/hospitals.md."
        )
    return outlook


def _three(counts: Mapping[Category, int]) -> dict[str, int]:
    return {str(category): counts.get(category, 0) for category in PLANNED}


def _minutes(row: Row) -> str:
    if row["cut_off"]:
        return "CUT OFF"
    return "" if row["minutes"] is None else f"{row['minutes']:.0f}"


def _ringed(ringed: Ringed) -> Row:
    hospital = ringed.hospital
    return {
        "id": hospital.id,
        "name": hospital.name,
        "ring": ringed.ring or None,
        "minutes": None if ringed.minutes is None else round(ringed.minutes, 2),
        "by": ringed.by,
        "trauma": None if hospital.children_only else hospital.trauma or None,
        "town": hospital.town,
        "phone": hospital.phone,
        "children_only": bool(hospital.children_only),
        "cut_off": ringed.cut_off,
    }


def incidents(board: Board, now: datetime) -> list[Row]:
    return [_incident(each, board) for each in board.casualties.situations.values()]


def _incident(situation: Situation, board: Board) -> Row:
    incident, zone = situation.incident, board.op.zone
    eoc = eoc_of(board.op.incidents.values())
    active = [what for what in incident.activations if what != "eoc" and incident.active(what)]
    requests = (
        {"number": f"R{each.number}", "what": each.what, "source": each.source, "status": each.status}
        for each in incident.requests.values()
    )
    moves = (
        {
            "category": m.need.category,
            "child": m.need.child,
            "burn": m.need.burn,
            "count": m.count,
            "hospital": m.hospital,
            "reason": m.reason,
        }
        for m in situation.plan.moves
    )
    return {
        "incident": str(incident.number),
        **{
            key: getattr(incident, key)
            for key in ("nature", "place", "victims", "untriaged", "judge", "commander", "open_ring")
        },
        "liaison": eoc.liaison,
        "status": "stood down" if incident.stood_down else "active" if incident.major_since else "local plan",
        "opened": iso(incident.opened, zone),
        "active": ["eoc", *active] if eoc.open else active,
        "patients": {str(each): incident.tally(each)._asdict() for each in Category},
        "plan": list(moves),
        "unplaced": sum(situation.plan.unplaced.values()),
        "requests": list(requests),
    }


def calldown(board: Board, now: datetime) -> list[Row]:
    situations = board.casualties.situations
    first = {key: next_call(each, board.due, board.op.policy, now) for key, each in situations.items()}
    return [
        {
            "incident": str(situation.incident.number),
            "tier": party.role.tier,
            "party": party.name,
            "phone": party.phone,
            "state": party.state,
            "about": party.notice.said.news if party.notice else "first report",
            "at": iso(party.last.at if party.last else None, board.op.zone),
            "spoke_to": party.last.said.note if party.last else "",
            "due": iso(party.due, board.op.zone),
            "next": party is first[situation.incident.id],
            "words": words_for(party, situation.incident, board.op),
        }
        for situation in situations.values()
        for party in situation.parties
    ]


def hospitals(board: Board, now: datetime) -> list[Row]:
    casualties = board.casualties
    return [_hospital(each, s, board) for s in casualties.situations.values() for each in casualties.listed(s)]


def _hospital(ringed: Ringed, situation: Situation, board: Board) -> Row:
    beds = board.casualties.beds(ringed.hospital)
    return {
        "incident": str(situation.incident.number),
        **_ringed(ringed),
        "basis": beds.basis,
        "polled": iso(beds.news.beds_at, board.op.zone),
        "source": beds.news.beds_source,
        "status": "cut off" if ringed.cut_off else beds.news.door,
        "capacity": _three(beds.capacity),
        "sent": _three(beds.sent),
        "walked_in": _three(beds.walked_in),
        "send": _three(situation.planned(ringed.hospital.id)),
    }


def patients(board: Board, now: datetime) -> list[Row]:
    op = board.op
    return [
        {
            "incident": str(incident.number),
            "number": str(patient.number),
            **{
                key: getattr(patient, key)
                for key in ("tag", "category", "child", "burn", "status", "vehicle", "override")
            },
            "hospital": patient.hospital or None,
            "destination": op.hospital_name(patient.hospital) if patient.hospital else None,
            "left": iso(patient.left, op.zone),
            "arrived": iso(patient.arrived, op.zone),
        }
        for incident in op.incidents.values()
        for patient in incident.patients.values()
    ]
