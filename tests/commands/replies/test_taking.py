"""A reply counts only from a proven sender, and changes only that sender's state."""

import pytest

from stormdesk.model.region.facts import HospitalCorrected
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.rules.narration import narrate
from stormdesk.storage.journal.merge import merge, save_copy
from stormdesk.views.redaction.board import public_board

MERCY = "desk@mercy.example"
BOUNCE = "MAILER-DAEMON@mail.example"


def kinds(outcome):
    return [draft.fact.kind for draft in outcome.drafts]


def test_figures_become_the_poll_with_their_source_and_time(alerted, desk, clock):
    clock.advance(minutes=5)
    outcome = alerted.text("mercy", "2 5 10", minutes_ago=3)
    news = desk.op.hospital_news["mercy"]
    assert (alerted.beds(), news.beds_source) == ((2, 5, 10), "the hospital, by text")
    assert news.beds_at == outcome.drafts[0].at < clock()
    assert desk.board.casualties.beds(desk.op.hospitals["mercy"]).room(Category.IMMEDIATE) == 2
    assert alerted.party("mercy").told
    assert not alerted.party("lake").told
    assert alerted.beds("lake") is None
    assert alerted.due("reply") == []


def test_an_older_reply_does_not_override_a_newer_poll(alerted, run, clock):
    clock.advance(minutes=5)
    run("beds 1 1 1 @ Mercy", "hospital open Mercy")
    assert "later word stands" in alerted.text("mercy", "2 5 10", minutes_ago=3).message
    alerted.text("mercy", "on diversion", minutes_ago=2)
    assert alerted.beds() == (1, 1, 1)
    assert alerted.desk.op.hospital_news["mercy"].door == "open"


def test_a_correction_keeps_the_other_figures_less_those_who_have_come_since(alerted, run, clock):
    alerted.text("mercy", "2 5 10")
    run("walkin 4 minor @ Mercy")
    clock.advance(minutes=1)
    alerted.text("mercy", "correction 1 red")
    assert alerted.beds() == (1, 5, 6)


@pytest.mark.parametrize(("words", "lacking"), [("ok", "Immediate, Delayed, Minor"), ("0 red", "Delayed, Minor")])
def test_figures_that_a_reply_leaves_out_are_owed(alerted, clock, words, lacking):
    alerted.text("mercy", words)
    clock.advance(minutes=2)
    assert alerted.party("mercy").told
    assert alerted.desk.board.casualties.beds(alerted.desk.op.hospitals["mercy"]).basis == "assumed"
    assert alerted.due("reply-beds") == [f"Phone Mercy: it answered, but gave no figure for {lacking}"]
    alerted.text("mercy", "0 5 10")
    assert alerted.due("reply-beds") == []


def test_an_unclear_reply_is_a_duty_with_its_words_until_it_is_read(alerted, run):
    assert kinds(alerted.text("mercy", "2 or 3 red, $why [depends]")) == ["message.received"]
    assert not alerted.party("mercy").told
    run("standdown")
    (words,) = alerted.due("reply")
    assert "2 or 3 red, $why [depends]" in words
    run("done reply")
    assert alerted.due("reply") == []


def test_figures_do_not_lift_a_diversion_and_a_person_is_asked(alerted):
    alerted.text("mercy", "on diversion")
    alerted.text("mercy", "2 5 10")
    assert alerted.desk.op.hospital_news["mercy"].door == "diversion"
    assert "still diversion" in alerted.due("reply")[0]


@pytest.mark.parametrize("words", ["standdown", "undo", "beds 9 9 9 @ Lake", "Lake is on diversion", "mayday"])
def test_a_reply_is_never_run_as_a_command(alerted, words):
    assert kinds(alerted.text("mercy", words)) == ["message.received"]


@pytest.mark.parametrize("words", ['Liked "Reply with three numbers, such as 7 7 7."', "Auto-reply: I am away"])
def test_what_a_machine_writes_is_no_answer(alerted, words):
    assert kinds(alerted.text("mercy", words)) == ["message.received"]
    assert alerted.due("reply") == []
    assert alerted.sent("+18155550101").state == "sent"


def test_an_agency_is_reached_by_a_plain_answer_and_the_rest_is_read(alerted):
    alerted.text("sheriff", "who is this?")
    assert not alerted.party("sheriff").told
    alerted.text("sheriff", "Copy, Route 9 is blocked northbound")
    assert alerted.party("sheriff").told
    assert len(alerted.due("reply")) == 2


def test_an_email_counts_with_its_own_code_and_with_no_other(alerted):
    alerted.mail(MERCY, "9 9 9", subject="Re: Crash")
    alerted.mail(MERCY, "9 9 9", subject=alerted.sent("desk@lake.example").said.subject)
    alerted.mail("nurse@mercy.example", "9 9 9", subject=alerted.sent(MERCY).said.subject)
    assert (alerted.beds(), alerted.beds("lake")) == (None, None)
    assert len(alerted.due("reply-stranger")) == 1
    alerted.mail(MERCY, "2 5 10\n\n> Reply with three numbers, such as 7 7 7.")
    assert alerted.beds() == (2, 5, 10)


def test_mail_that_is_none_of_ours_is_not_kept(alerted):
    assert alerted.mail("shop@ads.example", "2 5 10", subject="Sale").drafts == ()


def test_an_automatic_email_is_no_answer_whatever_it_says(alerted):
    alerted.mail(MERCY, "2 5 10", Auto_Submitted="auto-replied")
    assert alerted.beds() is None


def test_a_bounce_fails_the_message_whose_code_it_returns(alerted):
    assert alerted.mail(BOUNCE, f"550 no such user {MERCY}", subject="Undeliverable").drafts == ()
    subject = alerted.sent(MERCY).said.subject
    alerted.mail(BOUNCE, "We will retry.", subject=f"Delivery delayed: {subject}")
    assert alerted.sent(MERCY).state == "sent"
    alerted.mail(BOUNCE, "550 no such user", subject=f"Undeliverable: {subject}")
    assert (alerted.sent(MERCY).state, alerted.sent("desk@lake.example").state) == ("failed", "sent")


def test_strangers_change_nothing_and_cannot_fill_the_due_list_or_the_log(alerted, desk, run):
    for number in range(50):
        alerted.text(f"815-555-02{number:02}", "2 5 10")
    assert not desk.op.hospital_news
    assert len(alerted.due("reply-stranger")) == 1
    assert len(desk.op.replies) == 30
    run("done reply-stranger")
    assert alerted.due("reply-stranger") == []


def test_an_address_that_two_parties_share_is_a_duty(alerted):
    alerted.record(HospitalCorrected(Hospital(id="lake", mobile="(815) 555 0101")))
    assert kinds(alerted.text("mercy", "2 5 10")) == ["message.received"]
    assert "shared by Mercy, Lake" in alerted.due("reply")[0]
    assert kinds(alerted.text("lake", "2 5 10")) == ["message.received"]  # that number is no longer on file


def test_stop_is_an_opt_out_and_no_answer(alerted):
    alerted.text("mercy", "STOP")
    assert alerted.sent("+18155550101").state == "opted out"
    assert not alerted.party("mercy").told


def test_a_hospital_that_answers_after_the_stand_down_is_still_to_be_told_of_it(alerted, run, clock):
    run("standdown")
    clock.advance(minutes=1)
    alerted.text("mercy", "2 5 10")
    assert alerted.beds() is None
    assert next(iter(alerted.desk.op.incidents.values())).stood_down
    assert alerted.party("mercy").due


def test_figures_answer_every_incidents_alert_and_ok_only_the_last(alerted, run):
    run("mci 25 roof collapse @ 41.53, -88.13")
    alerted.alert()
    alerted.text("mercy", "2 5 10")
    alerted.text("lake", "ok")
    told = [alerted.party(key, incident).told for key in ("mercy", "lake") for incident in (0, 1)]
    assert told == [True, True, False, True]


def test_a_reply_does_not_count_as_hearing_later_news(alerted, run, clock):
    clock.advance(minutes=1)
    run("update fuel is leaking")
    alerted.alert("update")
    alerted.text("mercy", "2 5 10", minutes_ago=1.5)
    assert alerted.party("mercy").told
    assert alerted.party("mercy").due


def test_a_reply_is_taken_once_and_one_from_before_the_operation_never(alerted):
    assert alerted.text("mercy", "2 5 10", provider_id="SMa").drafts
    assert not alerted.text("mercy", "2 5 10", provider_id="SMa").drafts
    assert not alerted.text("lake", "2 5 10", minutes_ago=600).drafts


def test_undo_takes_back_the_persons_action_and_not_a_reply_that_came_since(alerted, run):
    run("call tree down @ 12 Oak St")
    alerted.text("mercy", "2 5 10")
    assert "tree down" in run("undo")
    assert alerted.beds() == (2, 5, 10)


def test_two_stations_that_fetch_the_same_replies_have_one_of_each(alerted, desk, open_desk, run, call, tmp_path):
    run("call tree down @ 12 Oak St", "assign E1 1")
    alerted.clock.advance(minutes=1)
    save_copy(desk.path, tmp_path / "eoc.stormdesk")
    other = open_desk("eoc", station="EOC")
    for who, words in (("mercy", "2 or 3 red"), ("mercy", "2 5 10"), ("E1", "need a saw"), ("E1", "mayday")):
        for station in (desk, other):
            assert alerted.text(who, words, provider_id=words, desk=station).drafts
    merge(desk.path, other.path)
    desk.catch_up()
    assert (alerted.beds(), len(alerted.due("reply"))) == ((2, 5, 10), 3)
    assert (len(call(1).notes), len(desk.op.maydays)) == (1, 1)


def test_the_real_alert_quoted_back_with_no_marks_is_not_the_answer(exchange, run):
    run("mci 30 bus crash @ 41.51, -88.11", "alert")
    exchange.send_all()
    exchange.text("lake", exchange.sent("+18155550102").said.words)
    exchange.mail(MERCY, "1 4 9\n" + exchange.sent(MERCY).said.words)
    assert (exchange.beds("lake"), exchange.beds("mercy")) == (None, (1, 4, 9))
    assert len(exchange.due("reply")) == 1


def test_no_public_copy_has_a_replys_words_or_address(alerted, desk, run):
    run("call tree down @ 12 Oak St", "assign E1 1")
    for who in ("mercy", "sheriff", "E1", "815-555-0190"):
        alerted.text(who, "is Edna Pruitt trapped?")
    run("done reply", "done reply", "done reply", "done reply-stranger")
    public = public_board(desk.board).op
    log = " ".join(narrate(entry, public) for entry in public.ledger.entries)
    assert "Text from Mercy" in log
    assert "Pruitt" not in log
    assert "5550190" not in log
