"""What `show` says of texts and e-mails."""

import json

from stormdesk.cli.main import main
from tests.night.courier import send_waiting
from tests.outbox import SHERIFF, give_addresses


def shown(capsys, what, desk, *flags):
    main(["show", what, str(desk.path), "--at", "2026-06-01 14:00:30", *flags])
    return capsys.readouterr().out


def test_the_call_down_gives_a_messages_state_apart_from_the_partys_own(desk, region, run, capsys):
    give_addresses(desk)
    run("mci 30 bus crash @ Highway 9 & Quarry Rd")
    assert "Message" not in shown(capsys, "calldown", desk)
    run("alert")
    send_waiting(desk, ["delivered"])
    assert "Message" in shown(capsys, "calldown", desk)

    rows = json.loads(shown(capsys, "calldown", desk, "--json"))
    sheriff = next(row for row in rows if row["party"] == SHERIFF)
    assert (sheriff["state"], sheriff["message"], sheriff["next"]) == ("not yet called", "delivered", False)
    assert next(row for row in rows if row["next"])["message"] is None

    messages = json.loads(shown(capsys, "messages", desk, "--json"))
    assert sorted(row["to"] for row in messages) == sorted(row["party"] for row in rows if row["message"])
    assert all(row["state"] == "delivered" and "bus crash" in row["words"] for row in messages)
