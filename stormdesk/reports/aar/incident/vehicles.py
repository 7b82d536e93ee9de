"""The tables of an incident's requests, vehicles and trips."""

from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.phrases import clause, joined
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.reports.aar.incident.parts import NOTHING, count_cell, span_words, time_cell, time_words
from stormdesk.reports.aar.parts import without_columns
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.inbound import load_words_with
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.requests import fell_short, first_came, outcome_words
from stormdesk.rules.review.incidents.transport import Vehicle, turned_from, was_flown

_UNNAMED = "Vehicle not recorded"


def requests(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def what(request: ResourceRequest) -> Cell:
        priority = "" if request.priority == "routine" else request.priority
        about = joined(clause("From ", account.nameless(request.source)), priority)
        return [strong(account.nameless(request.what)), quiet(about)]

    def outcome(request: ResourceRequest) -> Cell:
        words = outcome_words(request, account.wound_up)
        words = words[:1].upper() + words[1:]
        note = quiet(account.remark(request.note))
        if fell_short(request, account.wound_up):
            return [strong(words), note]
        return [Text(words), note]

    fields: Fields[ResourceRequest] = {
        "number": lambda request: [Text(f"R{request.number}")],
        "what": what,
        "asked": lambda request: time_cell(request.asked, sheet, account),
        "promised": lambda request: time_cell(request.etas[0].due if request.etas else None, sheet, account),
        "came": lambda request: time_cell(first_came(request), sheet, account),
        "outcome": outcome,
    }
    return sheet.section("requests", fields, account.incident.requests.values())


def vehicles(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def held(vehicle: Vehicle) -> Cell:
        spells = []
        for posting in vehicle.postings:
            began = time_words(posting.began, sheet, account)
            if posting.ended:
                spells.append(Text(f"{began} to {time_words(posting.ended, sheet, account)}"))
            else:
                spells.append(Text(f"From {began}; not released"))
        return spells or [Text(NOTHING)]

    def staged(vehicle: Vehicle) -> Cell:
        places = dict.fromkeys(posting.place for posting in vehicle.postings if posting.place)
        return [Text(account.nameless(", ".join(places)) or NOTHING)]

    fields: Fields[Vehicle] = {
        "vehicle": lambda vehicle: [strong(account.nameless(vehicle.name) or _UNNAMED)],
        "type": lambda vehicle: [Text(vehicle.type.capitalize() or NOTHING)],
        "held": held,
        "staged": staged,
        "trips": lambda vehicle: count_cell(len(vehicle.trips)),
        "patients": lambda vehicle: count_cell(vehicle.patients),
    }
    postings = [posting for vehicle in account.vehicles for posting in vehicle.postings]
    if not any(posting.place for posting in postings):
        sheet = without_columns(sheet, "vehicles", "staged")
    if not postings:
        sheet = without_columns(sheet, "vehicles", "held")
    return sheet.section("vehicles", fields, account.vehicles)


def trips(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def name(hospital: str) -> str:
        return ordinary_capitals(account.op.hospital_name(hospital))

    def vehicle(trip: Trip) -> Cell:
        return [Text(account.nameless(trip.vehicle) or _UNNAMED), quiet("By air" if was_flown(trip) else "")]

    def load(trip: Trip) -> Cell:
        children, burns = account.children.marks, account.burns.marks
        words = load_words_with(trip.patients, children.among(trip.patients), burns.among(trip.patients))
        doubts = [name for name, marks in (("children", children), ("burns", burns)) if marks.in_doubt(trip.patients)]
        return [Text(words), quiet(clause("Not recorded: ", ", ".join(doubts)))]

    def destination(trip: Trip) -> Cell:
        cell = [Text(name(trip.hospital))]
        for hospital, at in turned_from(trip).items():
            cell.append(quiet(f"Redirected from {name(hospital)} at {time_words(at, sheet, account)}"))
        return cell

    def arrival(trip: Trip) -> Cell:
        if trip.arrived:
            return [Text(time_words(trip.arrived, sheet, account)), quiet(span_words(trip.left, trip.arrived))]
        return [quiet("Not recorded" if trip.aboard else "Ended on the way")]

    fields: Fields[Trip] = {
        "left": lambda trip: time_cell(trip.left, sheet, account),
        "vehicle": vehicle,
        "patients": load,
        "hospital": destination,
        "arrived": arrival,
    }
    return sheet.section("trips", fields, account.trips)
