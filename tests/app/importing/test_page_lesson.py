import pytest

from stormdesk.app.importing.page_lesson import PageLesson
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import IMPORT
from stormdesk.model.errors import Refusal
from stormdesk.views.storm.calls.pages import pages_of
from tests.importers.pager import ONE_O_CLOCK, take
from tests.servers.imap import DISPATCH, message


def send(desk, *bodies, sender=DISPATCH):
    for body in bodies:
        take(desk, message(body, "Page", sender, ONE_O_CLOCK))


def teach(desk, call, remember=True, **words):
    lesson = PageLesson(pages_of(call, desk.op)[0].text, desk.op.setup, desk.clock(), call)
    for field, text in words.items():
        start = lesson.text.index(text)
        lesson.point(field, lesson.pointer_to(start, start + len(text)))
    return desk.write(lambda ctx: lesson.take(ctx, remember), IMPORT).message


@pytest.fixture
def taught(desk, call):
    send(desk, "26-0412;ZORBLAT;1252;TREE DOWN;E4;across both lanes")
    assert call(1).nature == "Page not read"
    teach(desk, call(1), address="ZORBLAT", received="1252", units="E4")


def test_the_call_gets_its_fields_its_age_its_rank_and_its_units(desk, call, taught):
    assert (call(1).summary, call(1).cad_id) == ("TREE DOWN at ZORBLAT", "26-0412")
    assert f"{call(1).received.astimezone(desk.op.zone):%H:%M}" == "12:52"
    assert call(1).priority is Priority.MEDIUM
    assert [assignment.unit for assignment in call(1).assignments] == ["E4"]


def test_later_pages_reach_the_call_that_was_put_right(desk, call, taught):
    send(desk, "26-0412;ZORBLAT;1252;TREE DOWN;E4;across both lanes", "26-0412;ZORBLAT;1252;CANCEL;E4;moved")
    assert len(desk.op.calls) == 1
    assert not call(1).open


def test_one_undo_takes_back_both_the_correction_and_the_layout(desk, run, call, taught):
    run("undo")
    assert call(1).nature == "Page not read"
    assert not desk.op.setup.mappings


def test_the_layout_goes_on_to_the_next_operation(desk, open_desk, taught):
    later = open_desk("later", earlier=desk.path)
    send(later, "26-0900;THE QUILLS;1255;WIRES DOWN;E5;on a fence")
    assert [call.summary for call in later.op.calls.values()] == ["WIRES DOWN at THE QUILLS"]


@pytest.mark.parametrize(
    ("body", "sender"),
    [("26-0900;WIRES DOWN;9 ELM ST;MARROW;E5;arcing", DISPATCH), ("26-0900;ELMTON;9 ELM ST;WIRES DOWN", "a@b.example")],
)
def test_another_sites_page_of_the_same_shape_is_not_read_by_it(desk, call, taught, body, sender):
    send(desk, body, sender=sender)
    assert call(2).summary == "WIRES DOWN at 9 ELM ST"


def test_the_other_unread_pages_are_read_too_and_an_update_joins_its_call(desk, call):
    send(
        desk,
        "26-0412;ZORBLAT;TREE DOWN;across both lanes",
        "26-0413;THE QUILLS;WIRES DOWN;on a fence",
        "26-0412;ZORBLAT;TREE DOWN;a driver is trapped under it",
    )
    assert "2 other pages read" in teach(desk, call(1), address="ZORBLAT")
    assert call(2).summary == "WIRES DOWN at THE QUILLS"
    assert call(3).repeat_of == call(1).id
    assert call(1).priority is Priority.HIGH


def test_a_layout_need_not_be_remembered(desk, call):
    send(desk, "26-0412;ZORBLAT;TREE DOWN")
    teach(desk, call(1), remember=False, address="ZORBLAT")
    assert call(1).address == "ZORBLAT"
    assert not desk.op.setup.mappings


def test_what_a_person_corrected_is_kept_unless_it_is_pointed_at(desk, run, call):
    send(desk, "Type: FIRE ALARM\nAddr: 1 MONITOR PLZ\nSite2: 40 ELM ST\nInc: 26-0500")
    run("correct 1 nature house fire")
    teach(desk, call(1), address="40 ELM ST")
    assert call(1).summary == "house fire at 40 ELM ST"


def test_a_page_that_is_still_not_read_changes_nothing(desk, call):
    send(desk, "all hands to the station")
    with pytest.raises(Refusal, match="still not read"):
        teach(desk, call(1))
