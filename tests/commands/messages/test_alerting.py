"""`alert`: everyone with an address is sent each piece of news once, and being sent it is not being reached."""

import shutil

import pytest
from msgspec.structs import replace

from stormdesk.app.drill import load_region
from stormdesk.app.replies import take_text
from stormdesk.commands.messages.carrying import drop_stale
from stormdesk.model.entry import FEED
from stormdesk.model.errors import Refusal
from stormdesk.model.people.facts import Described
from stormdesk.model.policy.amendments import with_later_duties
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.facts import ContactListed
from stormdesk.rules.duties.incidents.next_call import calls_in_turn
from stormdesk.rules.messages.wording import plain_text, segments
from stormdesk.rules.narration import narrate
from stormdesk.rules.review.calldown import call_down_duties
from stormdesk.storage.journal.merge import merge
from stormdesk.views.redaction.board import public_board
from tests.outbox import SHERIFF, give_addresses

pytestmark = pytest.mark.usefixtures("crash")


def names(facts):
    return sorted(fact.name for fact in facts)


def addressed(parties):
    return sorted(name for name, party in parties().items() if party.email or party.mobile)


def in_turn(desk):
    situation = next(iter(desk.board.casualties.situations.values()))
    return [party.name for party in calls_in_turn(situation, desk.board.due, desk.clock()).values()]


def troubles(desk):
    return [line.text for line in desk.board.due.lines(desk.clock()) if line.first.rule.startswith("message-")]


def set_mobile(desk, mobile):
    listed = ContactListed(replace(desk.op.contacts[SHERIFF.casefold()], mobile=mobile))
    desk.write(lambda ctx: ctx.outcome("", listed))


@pytest.fixture
def other(desk, open_desk, tmp_path):
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    return open_desk("copy", station="EOC")


def exchange(one, other):
    for taker, giver in ((one, other), (other, one)):
        merge(taker.path, giver.path)
        taker.catch_up()


def test_everyone_with_an_address_is_alerted_once_though_it_is_typed_twice(run, carry, parties):
    assert run("alert").startswith("Alert queued for ")
    assert run("alert").startswith("Nothing new to send")
    assert names(carry()) == addressed(parties)
    run("alert")
    assert carry() == []


def test_with_no_addresses_it_says_where_to_add_them(open_desk):
    bare = open_desk("bare")
    bare.do("mci 30 bus crash")
    with pytest.raises(Refusal, match="Add them in Set-up"):
        bare.do("alert")


def test_a_new_ring_an_update_and_the_stand_down_each_wait_for_alert(run, carry, parties):
    run("alert")
    first = names(carry())
    assert "write: alert" in run("ring")
    assert carry() == []
    run("alert")
    assert names(carry()) == sorted(set(addressed(parties)) - set(first))
    for line, purpose, words in (("update Fuel leak", "update", "Fuel leak."), ("standdown", "stand-down", "STAND")):
        assert "write: alert" in run(line)
        run("alert")
        sent = carry()
        assert names(sent) == addressed(parties)
        assert all(fact.purpose == purpose and words in fact.words for fact in sent)


def test_a_party_that_is_not_needed_is_not_alerted(run, carry):
    run(f"skip {SHERIFF} ; on scene already", "alert")
    assert SHERIFF not in names(carry())


def test_only_those_who_may_have_the_alert_are_owed_the_stand_down(run, carry, parties):
    run("alert")
    carry("failed", only=SHERIFF)
    got_it = names(carry())
    run("standdown")
    assert sorted(name for name, party in parties().items() if party.due) == got_it
    run("alert")
    assert names(carry()) == got_it


def test_an_alert_that_has_not_left_by_the_stand_down_never_does(desk, run, carry):
    run("alert", "standdown")
    assert carry() == []
    desk.write(drop_stale, FEED)
    assert {message.state for message in desk.op.messages.values()} == {"dropped"}
    assert troubles(desk) == []


def test_newer_news_takes_the_place_of_an_alert_that_is_still_waiting(run, carry, parties):
    run("alert", "update Fuel leak", "alert")
    sent = carry()
    assert names(sent) == addressed(parties)
    assert all(fact.purpose == "alert" and "Fuel leak" in fact.words for fact in sent)


def test_a_text_is_short_and_plain_and_ends_with_how_to_reply(run, carry):
    run("alert")
    texts = [fact for fact in carry() if fact.channel == "text"]
    assert max(segments(fact.words) for fact in texts) <= 2
    run(f"update “Diesel” \N{EN DASH} 5°F ☠ {'and more ' * 400}", "alert")
    for fact in carry():
        if fact.channel == "text":
            assert fact.words == plain_text(fact.words) and '"Diesel" - 5 deg F' in fact.words
            assert segments(fact.words) <= 4 and "Reply" in fact.words[-110:]


def test_a_patients_name_typed_into_an_update_is_not_sent(desk, run, carry):
    desk.write(lambda ctx: ctx.outcome("", Described("someone", name="Marta Quarry-Voss")))
    run("alert")
    carry()
    run("update quarry-voss, Marta is trapped, and marta's son is 1 green", "alert")
    for fact in carry():
        assert "(name withheld) is trapped, and (name withheld)'s son is 1 green" in fact.words
        assert "Quarry Rd" in fact.words


def test_those_with_no_address_are_phoned_first_and_the_silent_come_back(desk, run, carry, parties, clock):
    assert in_turn(desk)[0] == SHERIFF
    run("alert")
    carry("delivered")
    messaged = addressed(parties)
    assert sorted(in_turn(desk)[-len(messaged) :]) == messaged
    clock.advance(minutes=2)
    assert in_turn(desk).index(SHERIFF) < len(in_turn(desk)) - len(messaged)
    assert parties()[SHERIFF].due == clock()


def test_sent_is_not_reached_on_the_list_or_in_the_review(desk, run, carry, parties):
    run("alert")
    carry("delivered")
    assert not any(party.told for party in parties().values())
    run("standdown", "alert")
    carry("delivered")
    duties = list(call_down_duties(desk.board))
    assert not any(duty.met for duty in duties)
    assert sum(duty.subject == SHERIFF for duty in duties) == 2


def test_an_answer_reaches_a_party_with_that_news_alone(desk, run, carry, parties, clock):
    run("alert")
    text = next(fact for fact in carry() if fact.channel == "text" and fact.ring)
    run("update Fuel leak")
    take_text(desk, text.address, "2 5 10", clock(), "SM1")
    hospital = parties()[text.name]
    assert hospital.told and hospital.due == clock()
    run("alert")
    update = next(fact for fact in carry() if fact.name == text.name)
    assert "Fuel leak" in update.words and "Reply OK" in update.words
    take_text(desk, text.address, "ok", clock(), "SM2")
    hospital = parties()[text.name]
    assert hospital.due is None and hospital.thread.best().state == "answered"


def test_a_failure_is_back_at_once_and_is_a_duty_until_the_party_is_reached(desk, run, carry):
    run("alert")
    carry("failed", "that is a landline.", only=SHERIFF)
    assert in_turn(desk)[0] == SHERIFF
    assert troubles(desk) == [f"FAILED: alert by text to {SHERIFF} (that is a landline). Tell them another way"]
    run(f"tried {SHERIFF}")
    assert troubles(desk)
    run(f"reached {SHERIFF}")
    assert troubles(desk) == []


def test_an_unknown_message_is_sent_again_only_by_a_person_who_is_warned(desk, run, carry, clock, refused):
    run("alert")
    carry(result="", only=SHERIFF)
    carry()
    assert troubles(desk) == []
    clock.advance(minutes=1)
    assert troubles(desk) == [f"May not have left: alert by text to {SHERIFF}. Tell them another way"]
    run("alert")
    assert carry() == []
    assert "may get it twice" in run("count 4 6 8", "resend sheriff")
    (again,) = carry()
    assert again.name == SHERIFF and "4 Immediate" in again.words
    assert troubles(desk) == []
    assert "is not to be sent again" in refused("resend sheriff")
    assert "No message needs" in refused("resend")


def test_alert_tries_a_failed_party_again_only_once_its_address_is_put_right(desk, run, carry):
    run("alert")
    carry("failed", only=SHERIFF)
    carry()
    run("alert")
    assert carry() == []
    set_mobile(desk, "815-555-0198")
    run("alert")
    assert [fact.address for fact in carry()] == ["+18155550198"]


def test_offline_they_share_one_duty_and_once_stale_are_queued_afresh(desk, run, carry, clock, parties):
    run("alert")
    clock.advance(minutes=1)
    (line,) = troubles(desk)
    assert line.startswith(f"{len(addressed(parties))} messages have NOT LEFT")
    clock.advance(minutes=15)
    assert carry() == [] and troubles(desk) == [line]
    run("alert")
    assert names(carry()) == addressed(parties)


def test_told_another_way_meets_the_duty_and_does_not_reach_the_party(desk, run, carry, parties):
    run("alert")
    carry("failed", only=SHERIFF)
    run("done message-failed")
    assert troubles(desk) == [] and not parties()[SHERIFF].told


def test_undo_withdraws_what_has_not_left_and_redo_sends_nothing_twice(run, carry, parties):
    run("alert")
    carry(only=SHERIFF)
    message = run("undo")
    assert f"cannot be unsent, to {SHERIFF}" in message and "withdrawn" in message
    assert carry() == [] and parties()[SHERIFF].alerted
    run("redo")
    assert sorted([SHERIFF, *names(carry())]) == addressed(parties)


def test_an_incident_or_a_stand_down_that_was_sent_cannot_be_undone(run, carry, refused):
    run("alert")
    carry()
    run("undo")
    assert "Write: standdown" in refused("undo")
    run("standdown", "alert")
    carry()
    run("undo")
    assert "write: resume" in refused("undo")


@pytest.mark.parametrize("sent_first", ["neither", "this", "other"])
def test_two_stations_that_both_alert_and_then_merge_send_once(desk, other, carry, parties, sent_first):
    desk.do("alert")
    other.do("alert")
    sent = {"neither": list, "this": carry, "other": lambda: carry(at=other)}[sent_first]()
    exchange(desk, other)
    assert names([*sent, *carry(), *carry(at=other)]) == addressed(parties)


def test_a_station_can_take_over_from_one_that_is_not_sending(desk, other, carry, parties, clock):
    desk.do("alert")
    exchange(desk, other)
    clock.advance(minutes=1)
    other.do("resend")
    exchange(desk, other)
    assert carry() == []
    assert names(carry(at=other)) == addressed(parties)


def test_a_public_copy_has_no_address_and_no_words(desk, run, carry):
    run("update Fuel leak", "alert")
    carry("failed", "no mailbox ed@dh02.example")
    shown = public_board(desk.board)
    assert len(shown.op.messages) == len(desk.op.messages)
    entries = [entry for entry in shown.op.ledger.entries if entry.fact.kind.startswith("message.")]
    everything = " ".join(f"{narrate(entry, shown.op)} {entry.fact}" for entry in entries)
    assert SHERIFF in everything
    assert not any(secret in everything for secret in ("+1815", ".example", "Fuel", "Reply"))


def test_an_old_policy_gains_the_duties_as_they_are_shipped(desk):
    old = with_later_duties(Policy())
    for rule in ("message-failed", "message-unknown", "message-waiting"):
        assert old.duties[rule] == desk.op.policy.duties[rule]


def test_a_drill_says_so_in_every_message(open_desk):
    drill = open_desk("drill", drill=True)
    load_region(drill)
    give_addresses(drill)
    drill.do("mci 30 bus crash @ Highway 9 & Quarry Rd")
    drill.do("alert")
    queued = [message.said for message in drill.op.messages.values()]
    assert queued and all(fact.words.startswith("DRILL") and fact.subject[:5] in ("", "DRILL") for fact in queued)
