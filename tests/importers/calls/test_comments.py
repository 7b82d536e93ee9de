"""A comments cell that CAD keeps adding to."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.importers.calls.comments import new_notes
from stormdesk.model.calls.call import Note
from stormdesk.model.calls.facts import Flagged, Noted
from stormdesk.model.ids import derived_id
from tests.importers.feeds import row

FIRST, SECOND, THIRD = "Caller reports a large oak across both lanes.", "Road crew is aware", "Second caller agrees"


def notes_from(*cells):
    notes = []
    for cell in cells:
        notes += [Note(each.note, None, each.text) for each in new_notes("c", [cell], notes, lambda *_: False)]
    return [note.text for note in notes]


@pytest.fixture
def texts(call):
    return lambda: [note.text for note in call(1).notes]


def test_each_addition_is_one_note_and_an_old_threat_is_not_raised_again(desk, run, watch, call, texts):
    feed, lines = watch(), ["[13:01] a man may be trapped"]
    feed.sees(row(1, comments=lines[0]))
    run("priority 1 low ; nobody is in it")
    for number in range(40):
        lines.append(f"[13:{number:02}] power company called")
        feed.sees(row(1, comments="\n".join(lines)))
    assert texts() == lines
    assert not any(isinstance(entry.fact, Flagged) for entry in desk.op.ledger.entries)
    feed.sees(row(1, comments="\n".join([*lines, "a child is not breathing"])))
    assert call(1).prompt.suggests == "high"


@pytest.mark.parametrize(
    "cells",
    [
        [FIRST, f"{FIRST} {SECOND}", f"{FIRST} {SECOND} | {THIRD}"],
        [FIRST, f"{SECOND}\n{FIRST}", f"{THIRD}; {SECOND}\n{FIRST}"],
        [FIRST, textwrap.fill(f"{FIRST} {SECOND}", 25), textwrap.fill(f"{FIRST.upper()} {SECOND} {THIRD}", 12)],
        [FIRST, f"{FIRST[:19]}\n{FIRST[19:]} {SECOND}", f"{FIRST}  {SECOND} / {THIRD}"],
        [FIRST, f"{FIRST[9:]} {SECOND}", f"{FIRST[30:]} {SECOND}. {THIRD}"],
        [FIRST, SECOND, THIRD],
        [FIRST, f"{FIRST} {SECOND}", FIRST, f"{FIRST} {SECOND} {THIRD}"],
    ],
    ids=["below", "above", "wrapped", "wrapped in a word", "of fixed size", "replaced", "an older export"],
)
def test_only_the_new_words_become_a_note(cells):
    assert [" ".join(text.split()) for text in notes_from(*cells)] == [FIRST, SECOND, THIRD]


@pytest.mark.parametrize(
    ("old", "new"),
    [("no fire", "fire"), ("fire", "firefighter hurt"), ("patient is alert", "patient is not alert")],
)
def test_a_rewritten_cell_is_taken_whole(old, new):
    assert notes_from(old, new) == [old, new]


@pytest.mark.parametrize(
    ("old", "new"), [("breathing", "not breathing"), ("the man is not", "the man is not breathing")]
)
def test_a_threat_that_spans_old_and_new_words_is_heard(watch, call, texts, old, new):
    (feed := watch()).sees(row(1, comments=old))
    feed.sees(row(1, comments=new))
    feed.sees(row(1, comments=f"{new}. {SECOND}"))
    assert call(1).priority == "high"
    assert texts()[1:] == [new, SECOND]


@given(
    st.lists(st.sampled_from(["no change", "fire", "fire is out", "no", FIRST]), min_size=1, max_size=8),
    st.sampled_from([" ", "\n", " | "]),
    st.booleans(),
)
def test_every_word_is_noted_once_even_when_cad_repeats_itself(added, between, newest_first):
    cells = [between.join(added[:count][:: -1 if newest_first else 1]) for count in range(1, len(added) + 1)]
    words = " ".join(notes_from(*cells)).replace(".", "").split()
    assert sorted(word for word in words if word != "|") == sorted(" ".join(added).replace(".", "").split())


def test_separate_comments_that_begin_alike_are_each_whole():
    known = [Note("1", None, "fire")]
    assert [each.text for each in new_notes("c", ["fire", "fire is spreading"], known, None)] == ["fire is spreading"]


def test_a_laptop_that_missed_exports_adds_nothing_twice(desk, watch, eoc, meet):
    other, feed = eoc(), watch()
    for cell in (FIRST, f"{FIRST} {SECOND}", f"{FIRST} {SECOND}. {THIRD}"):
        feed.sees(row(1, comments=cell))
    (there := watch(other)).look()
    meet(desk, other)
    there.sees(row(1, comments=f"{FIRST} {SECOND}. {THIRD}. Cleared"))
    [call] = other.op.calls.values()
    assert sorted(note.text for note in call.notes) == sorted([FIRST, SECOND, THIRD, "Cleared"])


def test_a_call_whose_notes_each_hold_the_whole_cell_gains_only_new_words(desk, watch, call, texts):
    (feed := watch()).sees(row(1))
    cells = [FIRST, f"{FIRST} {SECOND}"]
    whole = [Noted(call(1).id, derived_id(call(1).id, cell), cell) for cell in cells]
    desk.write(lambda ctx: ctx.outcome("", *whole), "feed")
    feed.sees(row(1, comments=cells[1]))
    feed.sees(row(1, comments=f"{cells[1]} {THIRD}"))
    assert texts() == [*cells, THIRD]


def test_a_threat_from_cad_outranks_what_a_typed_note_had_shown_before(desk, run, watch, call, clock):
    desk.do(Request(COMMANDS["call"], {"nature": "lock out", "cad_id": "F1"}))
    clock.advance(minutes=5)
    run("note 1 wires are down too")
    assert call(1).priority == "medium"
    watch().sees(row(1, "Cardiac arrest"))
    assert call(1).priority == "high"
