"""Reading a mail server's report on a message of ours. Only one that has given up is a failure."""

import re
from email.message import Message

from stormdesk.model.phrases import brief

_LONGEST_REASON = 120  # characters
_SERVERS = re.compile(r"mailer-?daemon|postmaster|microsoftexchange|mail-?delivery|mdaemon")
_REPORTING = re.compile(
    r"undeliver|delivery (?:status|fail|has failed|delayed|notification|incomplete)|returned mail|failure notice"
    r"|mail delivery|could not be delivered|message (?:not delivered|delayed|blocked)|delayed mail",
    re.IGNORECASE,
)
_DELAY = re.compile(
    r"\bdelay(?:ed)?\b(?!,| and\b| or\b|/)|will (?:retry|keep trying|be retried|continue)"
    r"|still being retried|warning only|not yet been delivered|do not need to resend",
    re.IGNORECASE,
)
_GIVEN_UP = re.compile(r"permanent|given up|giving up|\b5\d\d[ -]|\b5\.\d\.\d", re.IGNORECASE)
_FAILED = re.compile(r"fail|undeliver|returned|not (?:be )?delivered|n.t (?:be )?delivered|blocked", re.IGNORECASE)
_SERVER_WORDS = re.compile(r"\b5\d\d[ -][^\n]+")
_RETURNED_COPY = re.compile(
    r"^\W*(?:original message|this is a copy|below this line|received:|message-id:)", re.I | re.M
)
_NO_REASON = "the mail server returned it"


def delivery_report(message: Message, sender: str, subject: str, text: str) -> str | None:
    """Why our message failed. Empty for a report of a delay or a delivery, and None if the mail is no report."""
    recipients = [part for part in message.walk() if part is not message and part["Action"]]
    if recipients:
        failed = [part for part in recipients if str(part["Action"]).strip().lower().startswith("failed")]
        if not failed:
            return ""
        return _reason(str(failed[0].get("Diagnostic-Code", "")).removeprefix("smtp;"))

    is_from_a_server = not sender or _SERVERS.match(sender)
    if not (message["X-Failed-Recipients"] or (is_from_a_server and _REPORTING.search(subject))):
        return None
    own_text = _RETURNED_COPY.split(text, maxsplit=1)[0]
    report = f"{subject.partition(':')[0]}\n{own_text}"
    is_a_delay = _DELAY.search(report) and not _GIVEN_UP.search(own_text)
    if is_a_delay or not _FAILED.search(report):
        return ""
    said = _SERVER_WORDS.search(own_text)
    return _reason(said[0] if said else "")


def _reason(server_words: str) -> str:
    words = " ".join(server_words.split()).encode(errors="replace").decode()
    if words:
        return f"{_NO_REASON}: {brief(words, _LONGEST_REASON)}"
    return _NO_REASON
