from collections import Counter

import pytest

from stormdesk.app.drill import load_addresses, load_region
from stormdesk.app.messages.simulation import Simulation
from stormdesk.cli.main import main

CRASH = "mci 30 bus crash @ Highway 9 & Quarry Rd"


@pytest.fixture
def drill(open_desk):
    desk = open_desk("drill", drill=True)
    load_region(desk)
    load_addresses(desk)
    return desk


@pytest.fixture
def wait(drill, clock):
    """Lets two minutes pass, and gives all that the simulation said."""
    simulation = Simulation()

    def two_minutes():
        news = []
        for _ in range(24):
            clock.advance(seconds=5)
            news += simulation.turn(drill)
        return news

    return two_minutes


def hospital_replies(desk):
    return [reply.said for reply in desk.op.replies.values() if reply.said.party.startswith("hospital:")]


def test_an_alert_meets_every_kind_of_answer_and_fills_the_beds(drill, wait):
    for line in (CRASH, "ring", "alert"):
        drill.do(line)
    assert Simulation().turn(drill) == []
    news = wait()
    replies = hospital_replies(drill)
    assert Counter(reply.reading for reply in replies) == {"answered": 6, "unclear": 1, "automatic": 1}
    assert len({reply.words for reply in replies}) == len(replies)
    assert sum(thread.best().state == "failed" for thread in drill.op.threads.values()) == 1
    assert sum(bool(each.polls) for each in drill.op.hospital_news.values()) == 5
    assert sum(each.door == "diversion" for each in drill.op.hospital_news.values()) == 1
    assert all("simulated" in line.casefold() for line in news)


def test_a_second_simulation_repeats_nothing(drill, wait):
    drill.do(CRASH)
    drill.do("alert")
    assert wait()
    assert Simulation().turn(drill) == []


def test_what_failed_gets_through_when_it_is_sent_again(drill, wait):
    for line in (CRASH, "ring", "alert"):
        drill.do(line)
    wait()
    [failed] = [thread for thread in drill.op.threads.values() if thread.best().state == "failed"]
    drill.do(f"resend {failed.said.name}")
    wait()
    assert drill.op.threads[failed.id].best().state == "answered"


def test_an_alert_that_is_undone_at_once_gets_no_reply_until_it_is_written_again(drill, wait):
    for line in (CRASH, "alert", "undo"):
        drill.do(line)
    assert wait() == []
    drill.do("alert")
    wait()
    assert hospital_replies(drill)


def test_a_real_operation_is_never_simulated(desk, region, clock):
    load_addresses(desk)
    desk.do(CRASH)
    desk.do("alert")
    clock.advance(minutes=2)
    assert Simulation().turn(desk) == []
    assert {message.state for message in desk.op.messages.values()} == {"waiting"}


def test_the_command_line_simulates_too(drill, capsys):
    drill.do(CRASH)
    drill.do("alert")
    assert main(["messages", str(drill.path), "--once"]) == 0
    drill.catch_up()
    assert "simulated" in capsys.readouterr().out
    assert "waiting" not in {message.state for message in drill.op.messages.values()}
