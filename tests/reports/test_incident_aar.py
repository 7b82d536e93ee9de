"""The collapse's after-action report, read back from Word and set against counts made from the exports."""

import json
import re
from collections import Counter
from datetime import datetime

import docx
import pytest

from stormdesk.app.lifecycle import create
from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.rules.review.night import Night
from tests.collapse import PRIVATE_WORDS, play_collapse
from tests.conftest import Clock, use_private_home
from tests.reports.conftest import Printed

CATEGORIES = ("immediate", "delayed", "minor")


class Edition:
    """One night's report as PDF and as Word, with its exports."""

    def __init__(self, desk, folder, public=False):
        folder.mkdir()
        write_report("aar", desk, folder / "aar.pdf", public=public)
        write_report("aar", desk, folder / "aar.docx", public=public)
        write_export("all", desk, folder / "all.json", public=public)
        self.pdf = Printed(folder / "aar.pdf")
        self.exported = json.loads((folder / "all.json").read_bytes())
        self.opening = " ".join(self.pdf.pages[:2])
        self.findings = {finding.key: finding for finding in Night(desk.board).findings}
        tables = docx.Document(folder / "aar.docx").tables
        self.tables = [[[" ".join(cell.text.split()) for cell in row.cells] for row in table.rows] for table in tables]

    def rows(self, heading):
        """The rows of the one table that has a column of this heading, each by its headings."""
        [(headings, *rows)] = [table for table in self.tables if heading in table[0]]
        return [dict(zip(headings, row, strict=True)) for row in rows]

    def sent(self, **wanted):
        patients = [patient for patient in self.exported["patients"] if patient["time_enroute_hospital"]]
        return [patient for patient in patients if wanted.items() <= patient.items()]

    def log(self, kind):
        return [entry for entry in self.exported["log"] if entry["kind"] == kind and not entry["undone"]]


def played(factory, clean, versions):
    folder = factory.mktemp("collapse")
    clock = Clock()
    with pytest.MonkeyPatch.context() as patch:
        use_private_home(folder, patch)
        create(folder / "collapse.stormdesk", zone="America/Chicago", clock=clock)
        with Desk(folder / "collapse.stormdesk", clock, Author("Car 1", "Chief 1")) as desk:
            play_collapse(desk, clock, clean)
            return [Edition(desk, folder / version, version == "public") for version in versions]


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    return played(tmp_path_factory, False, ["private", "public"])


@pytest.fixture
def rough(editions):
    return editions[0]


@pytest.fixture(params=["private", "public"])
def either(editions, request):
    return editions[request.param == "public"]


def hhmm(iso):
    return iso[11:16] if iso else "–"


def minutes_in(words):
    hours, minutes = re.fullmatch(r"(?:(\d+) h)? ?(?:(\d+) min)?", words).groups("0")
    return 60 * int(hours) + int(minutes)


def test_the_first_two_pages_say_what_happened_and_what_to_fix(rough):
    said = (
        "building collapse at Highway 9 & Quarry Rd",
        "70 patients were counted: 12 critical (Immediate), 25 serious (Delayed), 31 with minor injuries and 2 dead",
        "9 were children and 3 had major burns",
        "The first estimate was 25",
        "1 responder was hurt",
        "6 people were reported trapped; all were freed by 15:30",
        "4 people were reported missing; all were found by 14:55",
        "The last critical patient left the scene at 14:58, 56 min into the incident",
        "67 patients were sent to 6 hospitals in 22 trips, including 2 by helicopter and 2 by bus",
        "15 were reached",
        "no answer from Prairie Line",
        "(ring 2) were called on at 14:30",
        "1 hospital was turning ambulances away (on diversion) and 1 road was closed",
        "Of 3 requests for more help, none was filled in full, and 2 were partly filled",
        "2 loads of patients departed from the hospital plan, 1 with a reason",
        "4 people reached a hospital on their own",
        "Northgate Medical Center had 14 Minor patients, against a capacity of 10",
    )
    assert [words for words in said if words not in rough.opening] == []
    assert "call was received" not in rough.pdf.text
    assert rough.pdf.has_in_order("How the count grew", "Patients moved over time")
    assert rough.pdf.stays_in_margins()


def test_the_count_is_as_exported_and_an_undone_count_is_not_in_it(either):
    names = {"Estimated": "estimate", "Counted": "counted", "Trapped": "trapped", "Missing": "missing"}
    names |= {"Freed so far": "freed", "Found so far": "found"}
    exported = {hhmm(row["at"]): [row[key] for key in names.values()] for row in either.exported["counts"]}
    printed = {row["Time"]: [int(row[heading]) for heading in names] for row in either.rows("Estimated")}
    assert printed.items() <= exported.items()
    assert all(figures in printed.values() for figures in exported.values())
    assert max(figures[1] for figures in printed.values()) == 70


def test_each_categorys_moves_and_time_to_clear_are_as_exported(either):
    began = datetime.fromisoformat(either.log("incident.opened")[0]["at"])
    rows = {row["Category"].lower(): row for row in either.rows("Time to clear")}
    for category in CATEGORIES:
        left = sorted(patient["time_enroute_hospital"] for patient in either.sent(category=category))
        statuses = [patient["status"] for patient in either.exported["patients"] if patient["category"] == category]
        expected = [str(len(statuses)), str(len(left)), str(statuses.count("released")), hhmm(left[0]), hhmm(left[-1])]
        headings = ("Counted", "Sent to hospital", "Released", "First left", "Last left")
        assert [rows[category][heading] for heading in headings] == expected
    last = datetime.fromisoformat(
        max(patient["time_enroute_hospital"] for patient in either.sent(category="immediate"))
    )
    assert 60 * minutes_in(rows["immediate"]["Time to clear"]) == (last - began).total_seconds()
    assert int(rows["deceased"]["Still at the scene"]) == either.exported["counts"][-1]["deceased_at_scene"] == 2


def test_children_burns_responders_and_the_unreached_are_as_exported(either):
    rows = {row["Who"]: row for row in either.rows("What became of them")}
    for who, mark in (("Children", "child"), ("Major burns", "burn"), ("Responders injured", "responder")):
        hospitals = Counter(patient["hospital_destination"] for patient in either.sent(**{mark: True}))
        assert int(rows[who]["How many"]) == hospitals.total() > 0
        assert all(f"{count} to {name}" in rows[who]["What became of them"] for name, count in hospitals.items())
    people = {row["state"]: row["to_date"] for row in either.exported["people"] if row["who"] == "public"}
    assert [int(rows[who]["How many"]) for who in ("Trapped", "Missing")] == [people["trapped"], people["missing"]]


def test_each_hospitals_load_and_offer_are_as_exported(either):
    rows = either.rows("Walk-ins")
    names = {patient["hospital_destination"] for patient in either.sent()}
    assert len(rows) == len(names)
    for name in names:
        [row] = [row for row in rows if row["Hospital"].startswith(name)]
        reports = [report for report in either.exported["beds"] if report["hospital"] == name]
        poll = [report for report in reports if report["report"] == "poll"][-1]
        for category in CATEGORIES:
            came = [
                patient["time_arrived_hospital"]
                for patient in either.sent(hospital_destination=name, category=category)
            ]
            for report in reports:
                if report["report"] == "walk-ins":
                    came += [report["at"]] * (report[category] or 0)
            offered = poll[category] + sum(at < poll["at"] for at in came)
            assert row[category.capitalize()] == f"{len(came)} / {offered}"


def test_each_party_tier_and_ring_was_told_when_the_export_has_it_reached(either):
    contacts = either.exported["calldown"]
    rows = either.rows("Message sent")
    waves = {}
    for name in {contact["party"] for contact in contacts}:
        own = [contact for contact in contacts if contact["party"] == name]
        told = min((contact["at"] for contact in own if contact["result"] == "reached"), default=None)
        sent = min((contact["at"] for contact in own if contact["result"] in ("sent", "answered")), default=None)
        [row] = [row for row in rows if row["Party"].startswith(name)]
        assert (row["Message sent"], row["Told"]) == (hhmm(sent), hhmm(told))
        assert ("unanswered" in row["Result"]) == any(contact["result"] == "tried" for contact in own)
        waves.setdefault(f"Ring {own[0]['ring']}" if own[0]["ring"] else f"Tier {own[0]['tier']}", []).append(told)
    assert len(rows) == 16
    for row in either.rows("Tier or ring"):
        times = waves.pop(row["Tier or ring"][:6])
        told = sorted(filter(None, times))
        assert row["Told"].startswith(f"{len(told)} of {len(times)} {hhmm(told[0])}")
        assert row["Told"].endswith(hhmm(told[-1]))
    assert not waves


def test_a_hospital_that_was_only_sent_the_alert_was_not_told(rough):
    rows = {row["Party"].split()[0]: row for row in reversed(rough.rows("Message sent"))}
    assert [rows["Prairie"][heading] for heading in ("Told", "Result")] == ["–", "Sent, never answered"]
    assert rows["Northgate"]["First answer"] == "14:20 · can take 4 Immediate, 8 Delayed, 10 Minor"
    assert sum(row["Result"] == "Replied" for row in rough.rows("Message sent")) == 2


def test_vehicles_and_trips_are_as_exported(rough):
    loads = Counter(
        (patient["unit_id_reported"], hhmm(patient["time_enroute_hospital"]), hhmm(patient["time_arrived_hospital"]))
        for patient in rough.sent()
    )
    printed = {
        (row["Vehicle"].removesuffix(" By air"), row["Left"], row["Arrived"][:5]): int(row["Patients"].split()[0])
        for row in rough.rows("Arrived")
    }
    assert printed == loads and len(loads) == len(rough.exported["trips"]) == 22
    assert ("Medic 17", "14:34", "15:02") in printed  # back-dated
    for row in rough.rows("Held for the incident"):
        own = [count for (vehicle, *_), count in loads.items() if vehicle == row["Vehicle"]]
        assert (int(row["Trips"]), int(row["Patients"])) == (len(own), sum(own))
    assert rough.pdf.has_in_order("Life Flight 1 Helicopter 14:23 to 16:30 the ball field", "School Bus 4 Bus")
    [turned] = [row["Hospital"] for row in rough.rows("Arrived") if row["Vehicle"] == "Medic 18"]
    assert turned == "Cinder Valley Hospital Redirected from Stonecrop Memorial Hospital at 14:46"


def test_the_public_version_has_the_same_vehicles_and_trips(editions):
    private, public = (
        [(row["Vehicle"], row["Trips"], row["Patients"]) for row in edition.rows("Held for the incident")]
        for edition in editions
    )
    assert public == private


def test_requests_are_as_exported(either):
    for row, request in zip(either.rows("Promised for"), either.exported["requests"], strict=True):
        assert (row["No."], row["Asked"]) == (request["request"], hhmm(request["asked"]))
        assert row["Promised for"] == hhmm(request["first_eta"])
        part = f"{request['filled']} of {request['quantity']} arrived"
        assert row["Outcome"].startswith(part if request["filled"] else "Unavailable")


def test_the_diversion_and_the_closure_are_as_exported(either):
    road, diversion = either.rows("Until")
    times = [hhmm(either.log(kind)[0]["at"]) for kind in ("road.closed", "road.reopened")]
    assert [road["From"], road["Until"][:5]] == times
    times = [hhmm(report["at"]) for report in either.exported["beds"] if report["report"] in ("diversion", "open")]
    assert [diversion["From"], diversion["Until"][:5]] == times
    [turned] = [trip["patients"] for trip in either.exported["trips"] if trip["redirected_from"]]
    assert diversion["Details"] == f"{turned} patients on the way. {turned} redirected by 14:46."


def test_each_departure_from_the_plan_has_its_reason_or_says_that_it_has_none(editions):
    for edition, reason in zip(editions, ("airway could not wait", "withheld"), strict=True):
        overridden = Counter(hhmm(entry["at"]) for entry in edition.log("patient.sent") if "OVERRIDE" in entry["text"])
        rows = edition.rows("How it departed")
        assert {row["Time"]: int(row["Patients"].split()[0]) for row in rows} == overridden
        assert reason in rows[0]["Reason given"] and rows[1]["Reason given"] == "No reason recorded"


def test_the_timeline_has_the_incidents_turning_points(rough):
    events = {(row["Time"][-5:], row["Event"]) for row in rough.rows("Event")}
    assert events >= {
        ("14:05", "MCI 1: 6 reported trapped"),
        ("14:10", "MCI 1: first count, 30 patients"),
        ("14:37", "Stonecrop Memorial Hospital went on diversion"),
        ("14:58", "MCI 1: last Immediate patient left the scene"),
        ("15:30", "MCI 1: nobody trapped any longer"),
    }


def test_no_patient_or_family_is_named(either):
    everything = either.pdf.text + json.dumps(either.tables)
    assert "Inquiry Q1" in everything
    assert [word for word in PRIVATE_WORDS if word in everything] == []


def test_each_lapse_is_found_and_nothing_is_praised_beside_one(rough):
    lapses = {key: finding for key, finding in rough.findings.items() if not finding.good}
    assert set(lapses) == {
        *("call-down", "next-ring", "diversion", "capacity", "inbound", "call-family", "plan-unexplained", "liaison"),
        *("requests-short", "request", "request-eta", "release-units"),
    }
    failed = {finding.capability for finding in lapses.values()}
    assert not any(finding.good and finding.capability in failed for finding in rough.findings.values())


def test_the_clean_night_has_nothing_to_improve(tmp_path_factory):
    [clean] = played(tmp_path_factory, True, ["private"])
    assert all(finding.good for finding in clean.findings.values())
    assert clean.findings.keys() >= {"immediate-wait-kept", "capacity-kept", "call-down-kept", "inbound-kept"}
    assert "70 patients were counted" in clean.opening and "Of 3 requests for more help, 3 were filled" in clean.opening
    test_each_hospitals_load_and_offer_are_as_exported(clean)  # its hospitals were polled again and again
