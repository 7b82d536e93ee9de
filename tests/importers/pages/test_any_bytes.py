"""Whatever a message holds, it gives calls or says why not, and no word of it is lost."""

import random
import re

import pytest

from stormdesk.importers.pages import locations
from stormdesk.importers.pages.page import read_message
from stormdesk.importers.pages.pasted import form_values, pasted_page
from tests.importers.pages.conftest import NOW, mail
from tests.importers.pages.test_sites import PAGES

BODIES = [each.values[2] for each in PAGES]
ODDITIES = [
    *"\n\t;|/:,#*<>[]()@=\0\ufeff\u202e²İ٣🔥",
    "\n\n",
    "> ",
    "-- \n",
    "Date: ",
    "99:99",
    "00/00/0000",
    "9999-12-31 23:59",
]
ODDITIES += [
    "From: a@b\n",
    "Subject: ",
    "<table><td>",
    "=?x?q?=ZZ?=",
    "boundary=",
    " CANCEL ",
    "0001-01-01 00:00 +1400",
]


def mangled(text, chance):
    for _ in range(chance.randint(1, 6)):
        start = chance.randrange(len(text) + 1)
        other = chance.choice(BODIES)
        put = chance.choice(["", chance.choice(ODDITIES), other[chance.randrange(len(other)) :][:40]])
        text = text[:start] + put + text[start + chance.choice((0, 0, 1, 9)) :]
    return text


def check(page):
    assert bool(page.records) != bool(page.cause)
    for record in page.records or [page.unread_record(NOW)]:
        assert record.page and record.received.year < 2100
        assert max(len(record.nature), len(record.address), len(record.cad_id)) < 700
        assert not record.closed or record.closed >= record.received


@pytest.mark.parametrize("seed", range(4))
def test_mangled_pages_and_messages_give_calls_or_a_cause(setup, seed):
    chance = random.Random(seed)
    for _ in range(60):
        text = mangled(chance.choice(BODIES), chance)
        check(read_message(text.encode(chance.choice(("utf-8", "utf-16"))), setup, NOW))
        check(read_message(mangled(mail(chance.choice(BODIES)).decode(), chance).encode(), setup, NOW))
        check(read_message(chance.randbytes(chance.randrange(300)), setup, NOW))
        pasted = pasted_page(text, setup, NOW)
        assert pasted is None or "note" in form_values(pasted)


def test_every_word_of_a_narrative_or_an_unknown_field_is_in_the_call(read):
    chance = random.Random(1)
    for body in BODIES:
        if not body.strip() or body[0] in "<{" or re.search("confidential|STOP", body):
            continue
        places = [found.end() for found in re.finditer(r"(?<=[a-z]{3}) (?=[a-z]{3})(?![a-z ]*:)", body)] or [len(body)]
        place = chance.choice(places)
        page = read(f"{body[:place]}xyzzy {body[place:]}")
        for record in page.records or [page.unread_record(NOW)]:
            fields = (record.nature, record.address, record.place, record.caller, *record.notes)
            assert "xyzzy" in " ".join(fields), body


@pytest.mark.parametrize("unit", ["12 OAK ST;", "Type: FIRE Addr: 1 A ST\n", "1 OAK ST & ", "A/", "Inc: 26-0001\n\n"])
def test_a_long_message_takes_no_more_searching_than_one_a_tenth_its_length(setup, monkeypatch, unit):
    tries = []
    search = locations.street_and_rest
    monkeypatch.setattr(locations, "street_and_rest", lambda text: tries.append(text) or search(text))
    check(read_message((unit * (30_000 // len(unit))).encode(), setup, NOW))
    at_first = len(tries)
    check(read_message((unit * (300_000 // len(unit))).encode(), setup, NOW))
    assert len(tries) <= 2 * at_first
