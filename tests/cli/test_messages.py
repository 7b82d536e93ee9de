"""`stormdesk messages`, against real mail servers and a stand-in for Twilio, on the real clock."""

import io
import json
import subprocess
import sys
from email.message import EmailMessage
from email.utils import make_msgid
from threading import Timer

import pytest

from stormdesk.app.messages.entering import Typed, entered, save_accounts
from stormdesk.cli.main import main
from stormdesk.model.messages.accounts import Accounts, AccountsSet
from stormdesk.system.machine import system_clock
from tests.app.messages.outbox import address, enqueue, number, states
from tests.keyrings import forget_at_exit, no_keyring, ring  # noqa: F401
from tests.servers import smtp
from tests.servers.imap import PASSWORD, message
from tests.servers.twilio import NUMBER, SID, TOKEN, hang_up, too_many_requests

BY_TEXT = range(10)
BY_MAIL = range(10, 20)
WAYS_TO_SAY = (
    "{0} {1} {2}",
    "{0} red {1} yellow {2} green",
    "{0}/{1}/{2}",
    "We can take {0} immediate, {1} delayed and {2} minor. Thanks",
    "R{0} Y{1} G{2}",
)


@pytest.fixture
def clock():
    return system_clock


@pytest.fixture
def program(desk, capsys, monkeypatch):
    """Runs a word on the operation's file, and gives its exit code and all that it printed."""

    def running(word, *arguments, lines=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(lines.encode())))
        code = main([*word.split(), str(desk.path), *map(str, arguments)])
        desk.catch_up()
        return code, "".join(capsys.readouterr())

    return running


@pytest.fixture
def flags(smtp_server, imap_server, twilio, monkeypatch):
    monkeypatch.setenv("TWILIO_ACCOUNT_SID", SID)
    monkeypatch.setenv("TWILIO_AUTH_TOKEN", TOKEN)
    mailbox = imap_server.url.replace("@", f":{PASSWORD}@")
    return ["--once", "--smtp", smtp_server.url, "--imap", mailbox, "--twilio", twilio.url, "--number", NUMBER]


@pytest.fixture
def once(program, flags):
    def going():
        code, printed = program("messages", *flags)
        assert code == 0, printed
        return printed

    return going


@pytest.fixture
def alerted(program, tmp_path):
    """Twenty hospitals around a bus crash, half with a mobile and half with an e-mail address, and one `alert`."""
    rows = ["id,name,lat,lon,trauma,beds,ring,mobile,email"]
    for place in range(20):
        reach = f"{number(place)}," if place in BY_TEXT else f",{address(place)}"
        rows.append(f"H{place},Hospital {chr(65 + place)},{41 + place / 500},-91,Level II,200,1,{reach}")
    (tmp_path / "hospitals.csv").write_text("\n".join(rows))
    assert program("import hospitals", tmp_path / "hospitals.csv")[0] == 0
    code, printed = program("do", lines="mci 60 bus crash @ 41.01,-91.01\nalert\n")
    assert code == 0, printed


@pytest.fixture
def answer(smtp_server, imap_server, twilio):
    """A hospital answers in the way that it was alerted. Its e-mail has a signature, and quotes ours."""

    def answering(place, words, sender=None):
        if place in BY_TEXT:
            twilio.receive(sender or number(place), words)
            return
        ours = next(mail for mail in smtp_server.received if mail["To"] == address(place))
        quoted = "\n".join(f"> {line}" for line in ours.get_content().splitlines())
        body = f"{words}\n\n-- \nCharge nurse, 573 555 0188\n\nOn Monday, StormDesk wrote:\n{quoted}"
        imap_server.deliver(message(body, f"Re: {ours['Subject']}", sender or address(place)))

    return answering


def polls(desk):
    facts = (entry.fact for entry in desk.op.ledger.entries)
    return {fact.hospital: list(fact.beds.values()) for fact in facts if fact.kind == "hospital.polled"}


def bounce_of(ours):
    notice = EmailMessage()
    notice["From"], notice["Subject"] = "MAILER-DAEMON@mail.example", "Undelivered Mail Returned to Sender"
    notice["Message-ID"] = make_msgid(domain="mail.example")
    notice["Content-Type"] = 'multipart/report; report-type=delivery-status; boundary="B"'
    headers = notice.as_bytes().split(b"\n\n")[0]
    status = (
        f"Reporting-MTA: dns; mail.example\n\nFinal-Recipient: rfc822; {ours['To']}\nAction: failed\nStatus: 5.1.1\n"
    )
    parts = [
        b"Content-Type: message/delivery-status\n\n" + status.encode(),
        b"Content-Type: message/rfc822\n\n" + ours.as_bytes(),
    ]
    return b"\n\n--B\n".join([headers, *parts]).replace(b"\n", b"\r\n") + b"\r\n--B--\r\n"


def test_twenty_hospitals_are_each_alerted_once_and_their_replies_fill_the_plan(
    desk, program, alerted, once, answer, smtp_server, twilio
):
    twilio.instead["POST"].append(too_many_requests(0))
    twilio.largest_page = 3
    once()
    twilio.settle()
    for place in range(20):
        answer(place, WAYS_TO_SAY[place % 5].format(place % 3, 3 + place % 4, 8 + place % 5))
    assert "Hospital T" in once()
    written = len(desk.op.ledger.entries)
    assert (once(), len(desk.op.ledger.entries)) == ("", written)

    assert sorted(twilio.recipients + smtp_server.recipients) == sorted([*map(number, BY_TEXT), *map(address, BY_MAIL)])
    assert polls(desk) == {f"H{place}": [place % 3, 3 + place % 4, 8 + place % 5] for place in range(20)}
    assert set(states(desk).values()) == {"answered"}
    shown = json.loads(program("show hospitals", "--json")[1])
    assert json.dumps(shown).count('"polled"') >= 20


def test_a_bounce_an_undelivered_text_and_an_opt_out_are_each_shown(
    desk, alerted, once, smtp_server, imap_server, twilio
):
    twilio.opted_out.add(number(0))
    assert "They replied STOP" in once()
    twilio.settle(number(1), "undelivered", 30006)
    twilio.settle()
    twilio.receive(number(2), "STOP")
    bounced = smtp_server.received[0]
    imap_server.deliver(bounce_of(bounced))
    assert "landline" in once()
    found = states(desk)
    assert [found[number(place)] for place in range(4)] == ["opted out", "failed", "opted out", "delivered"]
    assert found[bounced["To"]] == "failed" and list(found.values()).count("sent") == 9


def test_a_stranger_and_a_forged_sender_change_nothing(desk, alerted, once, answer, imap_server):
    once()
    answer(0, "9 9 9", sender="+15735550199")
    answer(10, "9 9 9", sender="someone@elsewhere.example")
    answer(11, "9 9 9", sender=address(12))
    imap_server.deliver(message("9 9 9", "Re: bus crash", address(13)))
    once()
    assert not polls(desk) and "answered" not in states(desk).values()
    assert sorted(reply.said.reading for reply in desk.op.replies.values()) == ["stranger"] * 2 + ["unverified"] * 2


def test_a_reply_after_the_stand_down_is_kept_and_reopens_nothing(desk, program, alerted, once, answer, twilio):
    once()
    program("do", lines="standdown\n")
    answer(0, "2 5 10")
    once()
    assert [reply.said.words for reply in desk.op.replies.values()] == ["2 5 10"]
    assert all(incident.stood_down for incident in desk.op.incidents.values()) and len(twilio.sent) == 10


def test_an_alert_that_waited_past_the_stand_down_is_never_sent(desk, program, alerted, once, twilio, smtp_server):
    program("do", lines="standdown\n")
    assert "dropped" in once()
    assert not twilio.sent and not smtp_server.envelopes


@pytest.mark.parametrize("moment", ["before", "after"])
@pytest.mark.parametrize("reach", [number, address])
def test_a_kill_at_each_send_never_sends_twice(desk, flags, once, smtp_server, twilio, reach, moment):
    everyone = [reach(place) for place in range(3)]
    enqueue(desk, *everyone)
    processes = []

    def kill(*_):
        processes[-1].kill()
        processes[-1].wait()

    if moment == "before":
        smtp_server.on_recipient = kill
        twilio.instead["POST"] = [lambda request: kill() or hang_up(request)] * 3
    else:
        smtp_server.on_message = twilio.on_queued = kill
    for done in range(1, 4):
        processes.append(subprocess.Popen([sys.executable, "-m", "stormdesk", "messages", desk.path, *flags]))
        assert processes[-1].wait(120) != 0
        assert list(states(desk).values()).count("unknown") == done
    once()

    assert sorted(twilio.recipients + smtp_server.recipients) == (everyone if moment == "after" else [])
    is_in_twilios_list = reach is number and moment == "after"
    assert set(states(desk).values()) == {"sent" if is_in_twilios_list else "unknown"}


def test_without_once_it_sends_what_another_program_queues_later(desk, flags):
    command = [sys.executable, "-m", "stormdesk", "messages", desk.path, *flags[1:]]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        watchdog = Timer(120, process.kill)
        watchdog.start()
        printed = []
        for to in (address(1), number(1)):
            enqueue(desk, to)
            printed.append(process.stdout.readline().strip())
        watchdog.cancel()
        process.kill()
    assert printed == [f"test by e-mail to {address(1)}: sent", f"test by text to {number(1)}: sent"]


def test_one_channel_being_down_holds_up_no_other_and_is_a_failure(desk, program, flags, smtp_server, twilio, relay):
    network = relay(smtp_server)
    network.down = True
    enqueue(desk, address(1), number(1))
    code, printed = program("messages", *flags, "--smtp", smtp_server.url_at(network.port))
    assert code == 1 and "1 e-mail NOT sent yet" in printed
    assert states(desk) == {address(1): "waiting", number(1): "sent"}


def test_a_send_with_no_answer_does_not_keep_the_rest_from_going(desk, once, twilio):
    twilio.instead["POST"].append(hang_up)
    enqueue(desk, number(1), number(2))
    assert "unknown" in once()
    assert sorted(states(desk).values()) == ["sent", "unknown"]


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_with_no_flags_it_uses_what_this_computer_has_set_up(desk, program, started, ring):  # noqa: F811
    server = started(smtp.SmtpServer(password=smtp.PASSWORD))
    access = entered(Typed(smtp=server.url, smtp_password=smtp.PASSWORD))
    access.keep_secrets()
    save_accounts(desk, access.accounts)
    forget_at_exit()
    enqueue(desk, address(1))
    assert program("messages", "--once")[0] == 0
    assert server.envelopes[0].mail_from == smtp.USER and smtp.PASSWORD.encode() not in desk.path.read_bytes()


def test_a_server_that_only_the_file_names_is_not_contacted(desk, program, smtp_server):
    desk.write(lambda ctx: ctx.outcome("", AccountsSet(Accounts(smtp.USER, smtp_server.url), ctx.now)))
    enqueue(desk, address(1))
    code, printed = program("messages", "--once")
    assert code == 1 and "not set up on this computer" in printed and not smtp_server.connections


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--twilio", "http://127.0.0.1"], "needs --number"),
        (["--twilio", "http://127.0.0.1", "--number", "555-0100"], "area code"),
        (["--smtp", "imap://me:secret@127.0.0.1"], "must begin with smtp://"),
        (["--smtp", "smtp://127.0.0.1", "--from", "a@x.example\nBcc: b@x.example"], "not one e-mail address"),
        (["--twilio", "127.0.0.1", "--number", NUMBER], "not a web address"),
        (["--from", "a@x.example"], "only for --smtp"),
    ],
)
def test_bad_flags_are_refused_in_plain_words(program, arguments, words):
    code, printed = program("messages", "--once", *arguments)
    assert code == 1 and words in printed and "secret" not in printed


def test_a_drill_says_that_it_sends_nothing(open_desk, flags, capsys, smtp_server, twilio):
    drill = open_desk("drill", drill=True)
    enqueue(drill, address(1), number(1))
    assert main(["messages", str(drill.path), *flags]) == 0
    assert "A drill sends nothing" in capsys.readouterr().out
    assert (smtp_server.connections, twilio.asked) == (0, [])
