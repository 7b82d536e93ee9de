"""What a message says is private where it must be, and true when it is sent."""

import pytest

from stormdesk.rules.casualty.script import words_for
from stormdesk.rules.messages.privacy import without_any_name
from tests.outbox import SHERIFF

pytestmark = pytest.mark.usefixtures("crash")


@pytest.fixture
def named(crash, run):
    run("patient red T1", "identify T1 Rosalind Okafor", "patient red T2", "identify T2 José Núñez")
    run("patient green T3", "identify T3 May Lee", "patient green T4", "identify T4 Grant Green")
    run("inquiry Will Brandt ; dad Hank ; 573-555-0177")


def script(desk, party):
    return words_for(party, next(iter(desk.op.incidents.values())), desk.op)


@pytest.mark.parametrize("line", ["incident hazards", "incident nature", "incident area", "update"])
def test_no_typed_part_carries_a_surname_or_a_familys_number(named, desk, run, carry, parties, line):
    run(f"{line} Okafor and nunez ill, call (573) 555 0177")
    assert "Withheld as private: Okafor, nunez" in run("alert")
    sent = [f"{fact.subject} {fact.words}" for fact in carry()]
    assert any("(name withheld) and (name withheld) ill, call (number withheld)" in words for words in sent)
    for words in (*sent, script(desk, parties()[SHERIFF])):
        assert not any(private in words.casefold() for private in ("okafor", "nunez", "0177"))


@pytest.mark.parametrize(
    "words",
    [
        "Crews will use the north gate, and may grant access",
        "2 Green, 4 green. The green is full",
        "Stage on Okafor Rd, call 573-555-0199",
        "https://maps.example/?q=12+Okafor+Way",
    ],
)
def test_ordinary_words_and_places_are_kept(named, desk, words):
    assert without_any_name(words, desk.op, spared="") == words


@pytest.mark.parametrize("name", ["lee", "Green", "may lee", "OKAFOR", "Brandt, Will", "Núñez"])
def test_a_name_is_withheld_however_it_is_typed(named, desk, name):
    assert without_any_name(f"{name} has TB", desk.op, spared="") == "(name withheld) has TB"


def test_a_text_is_not_cut_in_the_middle_of_a_name(named, run, carry):
    run(f"incident hazards {'x' * 111} Okafor is ill", "alert")
    assert not any("Okaf" in fact.words for fact in carry())


def test_further_news_gives_a_silent_party_no_more_time(run, carry, parties, clock):
    run("alert")
    carry()
    due = parties()[SHERIFF].due
    clock.advance(minutes=5)
    run("update use gate B", "alert")
    carry()
    assert parties()[SHERIFF].due == due < clock()


def test_a_party_whose_message_failed_stays_due_through_further_news(run, carry, parties, clock):
    run("alert")
    carry("failed")
    run("update use gate B", "alert")
    assert parties()[SHERIFF].due <= clock()


def test_those_who_have_been_freed_are_no_longer_said_to_be_trapped(desk, run, carry, parties):
    run("incident nature bus crash, 2 trapped", "trapped 2", "freed all", "alert")
    for words in (*(f"{fact.subject} {fact.words}" for fact in carry()), script(desk, parties()[SHERIFF])):
        assert "2 trapped" not in words and "Nobody still trapped" in words


def test_a_stand_down_promises_no_patients_to_a_hospital_that_has_none_coming(run, carry):
    run("alert")
    carry()
    run("standdown Chief", "alert")
    to_hospitals = [fact.words for fact in carry() if fact.party.startswith("hospital:")]
    assert to_hospitals and all("no patient on the way to you" in words for words in to_hospitals)


@pytest.mark.parametrize(("news", "asks"), [("the missing boy wore red", False), ("another boy is missing", True)])
def test_a_total_is_asked_for_again_only_if_there_may_be_more(desk, run, clock, news, asks):
    run("missing 3")
    clock.advance(minutes=1)
    run(f"update {news}")
    assert bool(list(desk.board.due.of_rule("how-many", clock()))) == asks


def test_an_answer_does_not_enlarge_a_request_that_is_partly_filled(desk, run):
    run(f"request 6 ambulances @ {SHERIFF}", "resource R1 arrived 4")
    assert "still needs 2 of 6" in run(f"answer {SHERIFF} ; 4 in 15 min")
    [request] = next(iter(desk.op.incidents.values())).requests.values()
    assert request.quantity == 6
