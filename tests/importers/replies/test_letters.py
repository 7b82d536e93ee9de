"""An e-mail's own words, and whether a machine wrote them."""

from datetime import UTC, datetime, timedelta
from email.message import EmailMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.importers.replies.letter import open_letter

NOW = datetime(2026, 6, 1, 19, 0, tzinfo=UTC)
OURS = "Bus crash. Reply with three numbers:\n7 7 7"
MARKED = "> " + OURS.replace("\n", "\n> ")
WROTE = "On Mon, Jun 1, 2026 at 1:58 PM Storm Desk <desk@fire.example>\nwrote:"
OUTLOOK = "From: Storm Desk <desk@fire.example>\nSent: Monday, June 1, 2026 1:58 PM\nTo: ED\nSubject: Crash\n\n"
SIGNED = "Dana Reyes, RN, BSN\nCharge Nurse | Emergency Department\n12 Green St, Suite 4\nP: 815 555 0142\n"
DISCLAIMER = (
    "CONFIDENTIALITY NOTICE: This message is for the sole use of its recipient and may\n"
    "contain information protected by 45 CFR 164. If you are not that recipient, delete\nall copies."
)


def letter(body, subtype="plain", subject="Re: Crash [ACDE3467]", sender="ED <ed@mercy.example>", **headers):
    message = EmailMessage()
    message["From"] = sender
    message["Subject"] = subject
    for name, value in headers.items():
        message[name.replace("_", "-")] = value
    message.set_content(body, subtype=subtype)
    return open_letter(message.as_bytes(), NOW)


@pytest.mark.parametrize(
    "body",
    [
        f"2 5 10\n\n{WROTE}\n{MARKED}",
        f"2 5 10\n\n{WROTE}\n{OURS}",
        f"{WROTE}\n\n{MARKED}\n\n2 5 10\n\n-- \n{SIGNED}",
        f"2 5 10\n\nSent from my iPhone\n\n> On Jun 1, 2026, at 13:58, Storm Desk wrote:\n>\n{MARKED}",
        f"2 5 10\n\n{SIGNED}\n________________________________\n{OUTLOOK}{OURS}",
        f"2 5 10\n-----Original Message-----\n{OUTLOOK}{OURS}",
        f"Hi Chief,\n\n2 5 10\n\nThanks,\nDana\n{SIGNED}\nCaring for you since 1952\n\n{DISCLAIMER}",
        f"2 5 10\nDana Reyes\n815-555-0142\n[cid:image001.png@01D]\n\n{DISCLAIMER}",
        "CAUTION: This email originated outside the organization. Do not click links.\n2 5 10\nGet Outlook for iOS",
    ],
)
def test_quotes_signatures_and_disclaimers_are_left_out(body):
    assert letter(body).words == "2 5 10"


@pytest.mark.parametrize(
    "markup",
    [
        '<div>2 5 10</div><div class="gmail_quote"><div>Desk wrote:</div><blockquote>7 7 7</blockquote></div>',
        '<blockquote type="cite"><div>Reply</div><div>7 7 7</div></blockquote><div>2&nbsp;5 <b>10</b></div>',
        "<style>p {margin: 0 0 0}</style><p>2 5 10</p><hr><div><b>From:</b> Desk<br><b>Sent:</b> Mon</div><p>7 7 7</p>",
        '<p><s>3 5 10</s> 2 5 10</p><p style="display:none">9 9 9</p>',
    ],
)
def test_html_is_read_as_it_is_shown(markup):
    assert letter(markup, "html").words == "2 5 10"


@pytest.mark.parametrize("more", ["PS our CT is down", "Correction: 1 red", "We are on diversion", "No Neuro", "ETA?"])
def test_what_is_added_below_a_signature_is_kept(more):
    assert letter(f"2 5 10\n\n{SIGNED}\n{more}").words == f"2 5 10\n{more}"


def test_an_answer_in_capitals_is_not_taken_for_a_name():
    assert letter(f"Received\nOn Diversion\n{SIGNED}").words == "Received\nOn Diversion"


def test_a_reply_that_only_quotes_us_has_no_words():
    assert letter(f"{WROTE}\n{MARKED}").words == ""


@pytest.mark.parametrize(
    "headers",
    [{"Auto_Submitted": "auto-replied"}, {"X_Autoreply": "yes"}, {"subject": "Automatic reply: Crash"}],
)
def test_an_automatic_reply_is_known_by_its_headers(headers):
    assert letter("Back on the 12th", **headers).is_automatic
    assert not letter("2 5 10", Auto_Submitted="no").is_automatic


def test_a_date_is_believed_only_if_it_is_a_little_before_the_mail_came():
    times = [letter("ok", Date=NOW + timedelta(minutes=minutes)).at for minutes in (-10, 10, -100_000)]
    assert times == [NOW - timedelta(minutes=10), NOW, NOW]


def status_report(action):
    raw = f"""From: Mail Delivery System <MAILER-DAEMON@mail.example>
Subject: Delivery Status Notification
MIME-Version: 1.0
Content-Type: multipart/report; report-type=delivery-status; boundary=b

--b
Content-Type: text/plain

About your message.
--b
Content-Type: message/delivery-status

Reporting-MTA: dns; mail.example

Final-Recipient: rfc822; ed@mercy.example
Action: {action}
Diagnostic-Code: smtp; 550 5.1.1 user unknown

--b
Content-Type: text/rfc822-headers

Message-ID: <ACDE3467.1@fire.example>
--b--
"""
    return open_letter(raw.encode(), NOW)


def test_a_status_report_is_a_failure_only_if_it_says_so():
    assert "user unknown" in status_report("failed").failure
    assert "ACDE3467" in status_report("failed").whole
    assert (status_report("delayed").failure, status_report("delayed").is_automatic) == ("", True)


def test_a_plain_bounce_is_a_failure_and_a_plain_warning_is_not():
    server = "mailer-daemon@mail.example"
    copy = "\n--- Below this line is a copy.\nHow many Immediate or Delayed patients?"
    assert letter(f"No mailbox here by that name.{copy}", subject="failure notice", sender=server).failure
    assert not letter(f"Not yet delivered. We will retry.{copy}", subject="Delayed Mail", sender=server).failure
    assert not letter("That is undeliverable", subject="Undeliverable").failure


@given(st.binary(max_size=200), st.sampled_from([b"text/html", b"multipart/mixed", b"text/plain; charset=x"]))
def test_any_bytes_can_be_opened(junk, content_type):
    assert open_letter(junk, NOW).provider_id
    assert open_letter(b"From: " + junk + b"\nContent-Type: " + content_type + b"\n\n" + junk, NOW).provider_id
