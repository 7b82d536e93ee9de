"""Invented pages in many layouts. In sites/, a line that starts with ## says how the page under it is to be read.

That line gives the nature, address, number, time, a word of the notes, and what the page says of an earlier one.
"""

import re
from pathlib import Path

import pytest

from stormdesk.model.records import CANCELED
from tests.importers.pages.conftest import ZONE


def pages_in(*names):
    for name in names:
        text = (Path(__file__).parent / "sites" / f"{name}.txt").read_text(encoding="utf-8")
        for number, page in enumerate(re.split(r"^## ", text, flags=re.MULTILINE)[1:], 1):
            expected, _, body = page.partition("\n")
            subject = "Page"
            if body.startswith("Subject: "):
                subject, _, body = body.removeprefix("Subject: ").partition("\n")
            yield pytest.param(expected.split(" | "), subject, body, id=f"{name}-{number}")


PAGES = list(
    pages_in(
        "labeled",
        "unlabeled",
        "follow-ups",
        "traps",
        "times-and-scripts",
        "vendors",
        "addresses-and-codes",
        "left-over",
    )
)


def state_of(record):
    if record.outcome == CANCELED:
        return "canceled"
    if record.is_over:
        return "closed"
    return "update" if record.follows else "open"


@pytest.mark.parametrize(("expected", "subject", "body"), PAGES)
def test_a_page_is_read_as_a_person_reads_it(read, expected, subject, body):
    nature, address, number, time, word, state = [*expected, "open"][:6]
    page = read(body, subject=subject)
    assert not page.cause
    (record,) = page.records
    stated = "-" if record.guessed else f"{record.received.astimezone(ZONE):%H:%M}"
    without_town = record.address if "," in address else record.address.partition(",")[0]
    found = [record.nature or "-", without_town or "-", record.cad_id or "-", stated, state_of(record)]
    assert found == [nature, address, number, time, state]
    assert word == "-" or word in " ".join(record.notes)


@pytest.mark.parametrize(("expected", "subject", "body"), list(pages_in("not-pages", "notices")))
def test_other_mail_and_a_page_in_doubt_are_not_read_and_keep_their_text(read, expected, subject, body):
    page = read(body, subject=subject)
    assert not page.records and page.cause
    assert body.strip() in page.text
