"""What is around a page: encodings, attachments, forwarding, dates, and several calls in one message."""

import textwrap
from datetime import timedelta
from email import message_from_bytes, policy
from email.message import EmailMessage

import pytest

from stormdesk.importers.pages.page import read_message, read_text
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage
from tests.importers.pages.conftest import NOW, SENT, ZONE, mail
from tests.importers.pages.test_sites import PAGES

PAGE = "Type: TREE DOWN\nAddr: 12 OAK ST\nInc: 26-0412\nNotes: by the café, and nobody is hurt"


def told(page):
    return [(record.nature, record.address, record.cad_id) for record in page.records]


def with_attachment(body, *attachment, **options):
    message = message_from_bytes(mail(body, sender="duty@fire.example.org"), policy=policy.default)
    message.add_attachment(*attachment, **options)
    return message.as_bytes()


@pytest.mark.parametrize("cte", ["8bit", "quoted-printable", "base64"])
@pytest.mark.parametrize("charset", ["utf-8", "windows-1252"])
def test_a_body_is_decoded(read, cte, charset):
    page = read(PAGE, cte=cte, charset=charset)
    assert told(page) == [("TREE DOWN", "12 OAK ST", "26-0412")]
    assert page.records[0].notes == ("by the café, and nobody is hurt",)


@pytest.mark.parametrize(
    "data",
    [
        with_attachment("See the attachment.", PAGE, filename="page.txt"),
        with_attachment("", PAGE.encode("utf-16"), maintype="application", subtype="octet-stream", filename="p.TXT"),
        with_attachment("See the attachment.", PAGE.replace("\n", "<br>"), subtype="html", filename="page.html"),
        with_attachment("See the attachment.", message_from_bytes(mail(PAGE), policy=policy.default)),
        with_attachment(
            "", "Inc No,Call Time,Type,Address\n26-0412,21:05,TREE DOWN,12 OAK ST\n", subtype="csv", filename="c.csv"
        ),
    ],
    ids=["text", "wide text", "HTML", "a message", "a table"],
)
def test_a_page_may_be_an_attachment(setup, data):
    page = read_message(data, setup, NOW)
    assert told(page) == [("TREE DOWN", "12 OAK ST", "26-0412")]
    assert page.sender == "duty@fire.example.org"


def test_an_attachment_that_cannot_be_read_is_named(setup):
    data = with_attachment("", b"%PDF", maintype="application", subtype="pdf", filename="call.pdf")
    page = read_message(data, setup, NOW)
    assert not page.records
    assert "call.pdf" in page.unread_record(NOW).notes[0]


def test_the_html_body_is_read_when_the_plain_one_says_less(setup):
    message = EmailMessage()
    message["From"] = "cad@county.example.org"
    message.set_content("View this message as HTML.")
    message.add_alternative(PAGE.replace("\n", "<br>"), subtype="html")
    assert told(read_message(message.as_bytes(), setup, NOW)) == [("TREE DOWN", "12 OAK ST", "26-0412")]


def test_the_sender_is_the_address_and_not_the_name_beside_it(read):
    assert read(PAGE, sender='"cad@county.example.org" <Other@Else.example>').sender == "other@else.example"


def test_a_forwarded_page_has_its_first_date_and_the_forwarders_words(read, setup):
    headers = "From: CAD <cad@x.example>\nDate: Sun, Jun 14, 2026 at 8:40 PM\nSubject: Page\nTo: <d@x.example>"
    (record,) = read(f"A man is trapped under it.\n\n----- Forwarded message -----\n{headers}\n\n{PAGE}").records
    assert f"{record.received.astimezone(ZONE):%H:%M}" == "20:40"
    assert Triage(setup.policy.triage).rank(record.nature, record.notes).priority is Priority.HIGH


def test_a_threat_that_is_cut_by_a_wrap_is_whole_again(read):
    notes = "Notes: the neighbor went over to look and says that the old man is not\nbreathing"
    (record,) = read(f"Type: TREE DOWN\nAddr: 12 OAK ST\n{notes}").records
    assert record.notes[0].endswith("is not breathing")


def test_a_sites_channel_does_not_unrank_its_calls(read, setup):
    (record,) = read("Type: FLOODED BASEMENT\nAddr: 12 OAK ST\nChannel: FIRE TAC 2\nAgency: Elm Fire Rescue").records
    assert Triage(setup.policy.triage).rank(record.nature, record.notes).priority is Priority.LOW
    assert "FIRE TAC 2" in record.page


@pytest.mark.parametrize(
    ("time", "sent", "minutes_before"),
    [
        ("23:58", "Mon, 15 Jun 2026 00:03:00 -0500", 5),
        ("23:58", "Mon, 15 Jun 2026 05:03:00 +0000", 5),
        ("9:01", SENT, 5.5),
        ("02:01 UTC", SENT, 5.5),
        ("02:01", SENT, 5.5),
        ("22:01", "Sun, 14 Jun 2026 22:06:00 -0400", 5),
        ("07/06/2026 10:00", "Sun, 07 Jun 2026 10:02:00 -0500", 2),
        ("01:20", "Sun, 01 Nov 2026 01:22:00 -0600", 2),
        ("01:20", "Sun, 01 Nov 2026 01:22:00 -0500", 2),
        ("06/14/2027 21:01", SENT, 0),
        ("soon", SENT, 0),
    ],
)
def test_the_call_is_as_old_as_the_page_says(read, time, sent, minutes_before):
    page = read(f"Time: {time}\n{PAGE}", sent=sent)
    assert page.sent - page.records[0].received == timedelta(minutes=minutes_before)


@pytest.mark.parametrize(
    "body",
    [
        f"{PAGE}\n\nType: WIRES DOWN\nAddr: 9 ELM ST\nInc: 26-0413",
        f"{PAGE}\nType: WIRES DOWN\nAddr: 9 ELM ST\nInc: 26-0413",
        "26-0412;TREE DOWN;12 OAK ST;in the road\n26-0413;WIRES DOWN;9 ELM ST;arcing",
        "Inc\tType\tAddress\n26-0412\tTREE DOWN\t12 OAK ST\n26-0413\tWIRES DOWN\t9 ELM ST",
    ],
)
def test_a_message_may_have_several_calls(read, body):
    assert told(read(body)) == [("TREE DOWN", "12 OAK ST", "26-0412"), ("WIRES DOWN", "9 ELM ST", "26-0413")]


def wrapped(body):
    lines = (textwrap.fill(line, 76, break_on_hyphens=False, break_long_words=False) for line in body.split("\n"))
    return "\n".join(lines)


def quoted(body):
    return "See below.\n\n" + textwrap.indent(body, "> ", lambda line: True)


def signed(body):
    return f"{body}\nMarrow County 911\n1 Courthouse Sq, Marrow IL 61888\n217-555-0190\n\nThis email is confidential."


@pytest.mark.parametrize("change", [wrapped, quoted, signed])
def test_what_a_mail_system_does_to_a_page_changes_no_field(read, change):
    for each in PAGES[::3]:
        _, subject, body = each.values
        if body.strip() and body[0] not in "<{":
            assert told(read(change(body.strip()), subject=subject)) == told(read(body, subject=subject)), body


def test_the_text_that_is_kept_reads_as_the_message_did(read, setup):
    for each in PAGES[::3]:
        _, subject, body = each.values
        page = read(body, subject=subject)
        assert read_text(page.text, setup, NOW).records == page.records


def test_a_call_closes_when_its_report_says_and_never_when_a_text_happens_to_be_read(read, setup):
    (stated,) = read(f"Status: Closed\nClear Date/Time: 06/14/2026 21:02:40\n{PAGE}").records
    assert f"{stated.closed.astimezone(ZONE):%H:%M:%S}" == "21:02:40"
    (undated,) = read_text("CLEARED;06/02/2026 16:53;26-0412;12 OAK ST", setup, NOW).records
    assert undated.ended and undated.closed is None


def test_a_field_of_several_call_signs_is_the_units(read):
    (record,) = read("STROKE\n12 OAK ST\nAMB7, FR72\nfacial droop").records
    assert [response.unit for response in record.responses] == ["AMB7", "FR72"]


@pytest.mark.parametrize(
    "ending",
    [
        "\nEn-route-      On-scene-      Cleared -",
        "\nEnroute:\nArrived:\nCleared:\nClosed:\nCanceled:",
        "\n\nEnroute\nArrived\nCleared",
        "\n\nUnit\tEnroute\tArrived\tCleared",
        " [ProQA] PROBLEM: chest pain STATUS: COMPLETE",
        "\nPrior calls:\n26-0001 05/02/2026 10:15 GAS LEAK 9 OTHER ST CLOSED",
    ],
)
def test_no_empty_time_and_no_script_ever_closes_a_new_call(read, ending):
    for each in PAGES[::5]:
        expected, subject, body = each.values
        if len(expected) < 6 or expected[5] == "open":
            assert not any(record.is_over for record in read(body.rstrip() + ending, subject=subject).records), body


def test_a_forwarders_signature_does_not_raise_the_call(read, setup):
    signature = "Deputy Chief\nGoose Neck Fire Co. No. 1\n45 Firehouse Ln, Goose Neck NJ 08099"
    (record,) = read(f"{signature}\n\n-----Original Message-----\nType: WIRES DOWN\nAddr: 12 OAK ST").records
    assert Triage(setup.policy.triage).rank(record.nature, record.notes).priority is Priority.MEDIUM
    assert "Goose Neck" in record.page


def test_small_print_is_left_out_of_the_notes_however_it_begins(read):
    small_print = "Mail to the county falls under the public records law."
    (record,) = read(f"Type: FALL\nAddress: 9 OAK ST\nNotes: hip\n\n{small_print}").records
    assert record.notes == ("hip",)


def test_a_notice_is_not_a_letter_and_so_is_never_dropped(read):
    page = read("Service address: 9 OAK ST\nTicket #: 5510442\nCause: Tree down", subject="Outage")
    assert not page.records and not page.is_letter
