import math
import shutil

import pytest

from stormdesk.app import drill as demo
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import REPORTS
from stormdesk.rules.review.night import Night
from stormdesk.storage.journal.verify import verify


def test_the_scripted_night_runs_to_its_end_and_is_written_out(tmp_path):
    names = [path.name for path in demo.write_out(tmp_path / "out")]
    released = [
        "demo.stormdesk",
        "worksheet.pdf",
        "worksheet-blank.pdf",
        "handover.pdf",
        "transport.pdf",
        "transport-blank.pdf",
        "notifications.pdf",
        "notifications-blank.pdf",
        "sitrep.pdf",
        "ics214.pdf",
        "ics214-blank.pdf",
        "ics309.pdf",
        "ics309-blank.pdf",
        "aar.pdf",
        "aar.docx",
        "data.xlsx",
    ]
    assert [name for name in names if name in released] == released
    forms = [*REPORTS, *(f"{kind}-blank" for kind, report in REPORTS.items() if report.has_blank)]
    assert sorted(names) == sorted(["demo.stormdesk", "aar.docx", "data.xlsx", *(f"{form}.pdf" for form in forms)])
    assert not verify(tmp_path / "out" / "demo.stormdesk").faults
    with Desk(tmp_path / "out" / "demo.stormdesk") as desk:
        assert desk.op.setup.drill and desk.op.storm.normal
        assert {call.status for call in desk.op.calls.values()} >= {"closed", "held", "cancelled", "repeat"}


def test_a_real_operation_is_never_replaced_by_the_demo(desk, tmp_path):
    shutil.copy(desk.path, tmp_path / "demo.stormdesk")
    with pytest.raises(Refusal, match="real operation"):
        demo.write_out(tmp_path)


def test_the_live_drills_calls_arrive_with_time_and_are_left_to_the_user(clock):
    drill = demo.start_live(clock)
    with Desk(drill.path, clock) as desk:
        before = set(desk.op.calls)
        assert any(call.priority == "untriaged" for call in desk.op.calls.values())
        counts = []
        for _ in range(18):
            drill.advance(desk)
            counts.append(len(desk.op.calls))
            clock.advance(minutes=1)
        assert drill.finished and counts[0] == len(before) and len(set(counts)) > 5
        assert not any(call.assignments for call in desk.op.calls.values() if call.id not in before)
        with pytest.raises(Refusal, match="nothing"):
            desk.do("undo")


def test_the_clean_bus_crash_shows_messages_people_and_vehicles_and_leaves_nothing_undone(tmp_path, clock):
    drill = demo.Drill(tmp_path / "night.stormdesk", "America/Chicago", clock(), math.inf, Author("Car 1", "Chief 1"))
    with Desk(drill.path, drill.clock) as desk:
        op = desk.op
        purposes = {message.said.purpose for message in op.messages.values()}
        assert purposes == {"alert", "update", "stand-down", "incoming patients", "assignment", "utility list"}
        assert {reply.said.words for reply in op.replies.values() if reply.said.unit} == {"en route", "on scene"}
        assert op.people.inquiries and all(unit.rate for unit in op.units.values())
        results = {result for each in Night(desk.board).compliance for result in each.counts}
        assert not results & {"late", "never"}
