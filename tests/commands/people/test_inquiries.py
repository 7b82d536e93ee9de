import pytest

from stormdesk.app import drill
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.people.people import Identity
from stormdesk.rules.messages.privacy import without_any_name
from stormdesk.rules.people.matching import search


@pytest.fixture(autouse=True)
def scene(desk, run):
    drill.load_region(desk)
    run("mci 14 bus crash @ Highway 9 & Quarry Rd", "count 4 3 5", "patient immediate T1", "patient delayed T2")


@pytest.fixture
def owed(desk, clock):
    def duties(rule):
        return [line.first for line in desk.board.due.lines(clock()) if line.first.kind == rule]

    return duties


def identity(desk, place=0):
    return list(desk.op.people.identities.values())[place]


def test_details_are_added_a_little_at_a_time_by_line_or_by_form(desk, run, refused):
    run("identify T1 female, red coat", "identify #1 Ann Lee", "identify T1 34, glasses")
    assert identity(desk) == Identity("Ann Lee", "34", "female", "red coat, glasses")
    desk.do(Request(COMMANDS["identify"], {"who": "T1", "name": "Ann Lee", "age": "-", "description": "tall"}))
    assert identity(desk) == Identity("Ann Lee", "", "female", "tall")
    assert "WAS Ann Lee" in run("identify T1 Rita Okafor")
    assert "adds nothing" in refused("identify T1")


def test_a_named_walk_in_is_one_of_those_counted_or_else_one_more(desk, run):
    run("walkin 1 minor @ Cinder Valley", "walkin minor @ Cinder Valley ; Sam Cole, 8")
    [news] = desk.op.hospital_news.values()
    assert sum(each.number for each in news.walk_ins) == 1
    assert "W2" in run("walkin minor @ Cinder Valley ; girl, 6")
    [news] = desk.op.hospital_news.values()
    assert sum(each.number for each in news.walk_ins) == 2
    assert "W2: Pia Cole, 6, female" in run("identify w2 Pia Cole")


@pytest.mark.parametrize(
    "line",
    [
        "inquiry Ann Lee, 34 ; Sam Lee ; 312-555-0142",
        "enquiry Ann Lee 34; Sam Lee 312-555-0142",
        "inquiry Ann Lee ; 34 ; Sam Lee ; 312-555-0142",
        "Inquiry Ann Lee, 34 ; 312-555-0142 ; Sam Lee",
        "inquiry Ann Lee 34 312-555-0142 ; Sam Lee",
    ],
)
def test_an_inquiry_is_read_however_its_parts_are_set_off(desk, run, line):
    run(line)
    [inquiry] = desk.op.people.inquiries.values()
    assert (identity(desk), inquiry.caller, inquiry.phone) == (Identity("Ann Lee", "34"), "Sam Lee", "312-555-0142")


def test_a_match_appears_when_a_patient_is_named_later_and_only_a_person_settles_it(run, owed):
    assert "no match yet" in run("inquiry Katherine Schmidt, 34 ; her brother ; 555-0142")
    assert "MAY BE SOUGHT by inquiry Q1" in run("identify T1 Kathy Shmit")
    run("identify T2 Schmidt, Kate")
    assert owed("possible-match") and not owed("call-family")
    run("inquiry Q1 not T2")
    assert owed("possible-match")[0].words == "Inquiry Q1 may be #1: confirm or reject it"
    run("enquiry q1 is #1")
    assert not owed("possible-match")
    assert owed("call-family")[0].words == "Call her brother (555-0142) about inquiry Q1"


def test_a_family_is_owed_a_call_until_reached_and_again_when_the_news_changes(desk, run, refused, owed, clock):
    run("inquiry Ann Lee ; Sam ; 555-0142", "inquiry Q1 is T1", "standdown", "inquiry Q1 no answer")
    assert "no answer" in refused("inquiry Q1 called ; voicemail")
    assert "has not been told" in refused("inquiry Q1 closed")
    clock.advance(minutes=10)
    assert owed("call-family")
    run("inquiry Q1 called")
    assert not owed("call-family")
    run("send T1 @ Cinder Valley")
    assert "on the way to Cinder Valley" in owed("call-family")[0].script(clock(), desk.op.zone)
    run("inquiry Q1 called", "arrived T1")
    assert not owed("call-family")
    run("retriage T1 deceased")
    assert "Do not phone" in owed("call-family")[0].words


def test_a_family_told_of_the_wrong_person_is_owed_a_correction(run, owed):
    run("inquiry Ann Lee ; Sam ; 555-0142", "inquiry Q1 is T1", "inquiry Q1 called")
    assert "THE FAMILY WAS TOLD" in run("inquiry Q1 not T1")
    assert owed("wrong-news")
    run("inquiry Q1 called")
    assert not owed("wrong-news")


def test_a_family_with_no_news_is_called_each_hour_until_the_inquiry_is_closed(run, due, clock):
    run("inquiry Ann Lee ; Sam ; 555-0142")
    clock.advance(minutes=60)
    assert ("family-waiting", "Q1") in due()
    run("inquiry Q1 called")
    assert ("family-waiting", "Q1") not in due()
    clock.advance(minutes=60)
    assert ("family-waiting", "Q1") in due()
    run("inquiry Q1 closed ; came home")
    assert ("family-waiting", "Q1") not in due()


def test_a_mistyped_step_is_not_taken_for_a_new_inquiry(desk, run, refused):
    run("inquiry Ann Lee ; Sam ; 555-0142")
    assert "Write:" in refused("inquiry Q1 phoned")
    assert len(desk.op.people.inquiries) == 1


def test_the_search_covers_every_incident_and_walk_ins(desk, run):
    run("identify T1 José Núñez, 52", "identify T2 female 30s, red jacket", "walkin minor @ Cinder Valley ; Bill Cole")
    run("mci 6 roof collapse @ 41.2,-91.2", "mci2 patient minor T3", "identify T3 Rosa Nunez, 9")

    def found(words):
        return [match.person.number for match in search(words, desk.op)]

    assert found("joe nunes") == ["#1", "#3"]
    assert found("red coat") == found("woman 33") == found("t2") == ["#2"]
    assert found("cole william") == ["W1"]
    assert found("zebulon") == []
    assert "#3 Rosa Nunez" in run("seek rosa")


def test_news_that_is_to_be_sent_loses_the_names_of_patients_and_of_callers(desk, run):
    run("identify T1 José Núñez", "inquiry Ann Lee ; her brother Ignatz ; 555-0142")
    sent = without_any_name("Nunez is out, and Ignatz asks after her brother", desk.op, spared="")
    assert sent == "(name withheld) is out, and (name withheld) asks after her brother"
