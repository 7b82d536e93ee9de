"""What is made of a hospital's or an agency's words. Nothing is taken from words that could mean two things."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.commands.replies.answers import MOST_BELIEVED, read_agency, read_hospital
from stormdesk.commands.replies.echoes import without_echo
from stormdesk.commands.replies.machines import is_automatic, is_reaction, opts_out
from stormdesk.model.region.hospital import PLANNED


def read(words):
    return read_hospital(words, "St. Brendan's Medical Center, Fairview", licensed=200, today=date(2026, 6, 1))


def figures(answer):
    return tuple(answer.beds.get(category) for category in PLANNED)


def cases(text):
    return [line.strip().replace("|", "\n") for line in text.strip().splitlines()]


TWO_FIVE_TEN = """
    2 5 10
    2/5/10
    2-5-10
    2 - 5 - 10
    2,5,10
    2.5.10
    2, 5, and 10.
    2|5|10
    two five ten
    2 red 5 yellow 10 green
    2 RED, 5 YELLOW, 10 GREEN!
    2 reds / 5 yellows / 10 greens
    red-2, yellow-5, green-10
    Red - 2|Yellow - 5|Green - 10
    Red: 2|Yellow: 5|Green: 10
    - 2 red|- 5 yellow|- 10 green
    2-red 5-yellow 10-green
    2 red - 5 yellow - 10 green
    2R 5Y 10G
    2 reds 5 yelows 10 grn
    IMM 2 DEL 5 MIN 10
    Our capacity is as follows:|2 5 10|Let us know if you need anything else.
    2r5y10g
    R2 Y5 G10
    I=2 D=5 M=10
    R/Y/G 2/5/10
    G/Y/R: 10/5/2
    2 5 10 (red yellow green)
    10 green 5 yellow 2 red
    red 2, 5 yellow, greens 10
    P1 2 P2 5 P3 10
    2 x red, 5 x yellow, 10 x green
    2 red/immediate, 5 yellow/delayed, 10 green/minor
    Immediate (red): 2|Delayed (yellow): 5|Minor (green): 10
    2 immediate (red), 5 delayed (yellow), 10 minor (green)
    We can take two immediate, five delayed and ten walking wounded
    we have room for 2 critical 5 moderate 10 minor
    We have 2 red 5 yellow 10 green beds available
    we’re good for 2 5 10
    St Brendan's can take 2/5/10
    This is Dana at St. Brendan's ED, we can accept 2 red 5 yellow 10 green
    Dana here, 2 5 10
    Copy. 2 5 10
    10-4, 2 5 10
    Received, 2 red 5 yellow 10 green thanks
    2 5 10 - Dana RN
    2 5 10 -Dana
    2 5 10 dana charge nurse x4412
    2 5 10|Thanks,|Dana
    2 5 10 per Dr. Okafor
    2 5 10 👍
    2 red 5 yellow 10 green 0 black
    🔴2 🟡5 🟢10
    correction: 2 5 10
    3 5 10 sorry I mean 2 5 10
    3 red 5 yellow 10 green. Actually make that 2 red
    2 5 10 not 3 5 10
    can take 2 reds and 5 yellows but only 10 greens
"""


@pytest.mark.parametrize("words", cases(TWO_FIVE_TEN))
def test_three_figures_are_read_however_they_are_written(words):
    answer = read(words)
    assert (figures(answer), answer.door, answer.why) == ((2, 5, 10), None, "")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("can take two immediate, no delayed, 10 walking wounded", (2, 0, 10)),
        ("no reds or yellows, 10 greens", (0, 0, 10)),
        ("can't take any reds but can take 4 yellow", (0, 4, None)),
        ("red none yellow 3 green twenty-five", (0, 3, 25)),
        ("0 red", (0, None, None)),
        ("*3 red not 2", (3, None, None)),
        ("10 green, nothing else", (0, 0, 10)),
        ("3 of each", (3, 3, 3)),
        ("10-4-2", (10, 4, 2)),
        ("full", (0, 0, 0)),
        ("Sorry, we are at capacity", (0, 0, 0)),
        ("we have no beds available", (0, 0, 0)),
        ("we cannot take any patients", (0, 0, 0)),
        ("0/0/0", (0, 0, 0)),
    ],
)
def test_only_the_figures_that_are_given_are_taken(words, expected):
    answer = read(words)
    assert (figures(answer), answer.why) == (expected, "")


@pytest.mark.parametrize(
    ("words", "door"),
    [
        ("on diversion", "diversion"),
        ("We are currently on full divert.", "diversion"),
        ("ED on bypass, can't take anyone", "diversion"),
        ("on diversion until 0200", "diversion"),
        ("on diversion due to power failure", "diversion"),
        ("NOT on diversion", "open"),
        ("we aren't on divert", "open"),
        ("off divert", "open"),
        ("We came off diversion at 0100. Can take 2 5 10", "open"),
        ("No longer on diversion. 2 5 10", "open"),
        ("diversion lifted", "open"),
        ("we are open", "open"),
        ("ED closed", "closed"),
    ],
)
def test_a_status_is_read_with_its_denial(words, door):
    assert read(words).door == door


UNCLEAR = """
    call me at 555-0142
    815 555 0142
    1430
    2:30
    12 beds
    can take 15
    5
    2 5
    2 5 10 15
    2, 5, 10, 15 beds
    2-3 red 5 yellow 10 green
    2 or 3 red
    2 to 3 reds
    1/2 red
    2.5 10
    -1 red
    2+ red
    ~2 red
    2 5 10?
    2 red 5 yellow 10 green?
    do you want 2 5 10
    how many are coming?
    2 5 10 if the CT comes back up
    2 5 10, if we get staff in
    2 5 10 in 30 minutes
    2 5 10 after shift change
    maybe 2 5 10
    2 5 10, I think
    2 red until 2300
    200 5 10
    2 5 1000
    45 red 5 yellow 10 green
    6/1/26
    02/05/10
    we have 2 red 5 yellow 10 green
    received 2 red
    2 red 5 yellow 10 green already here
    Census|2 5 10
    2 red 3 red
    2 red 5 10
    1 more red
    2 5 10 was wrong
    2 5 10, scratch that
    disregard 2 5 10
    can't take 2 reds
    not 2 5 10
    2 5 10, no peds reds
    2 5 10 for Lakeside
    Lakeside is on diversion
    on CT diversion
    on diversion for reds
    on diversion for trauma
    going on diversion at 2300
    we were on diversion earlier
    are we on diversion?
    may go on divert
    not off divert
    on diversion but can take 2 red
    on diversion, off diversion
    not full
    we will be on diversion
    diversion status none
    5 m
    2 5 10 but not yet
    2 5 10 this is inaccurate
    2 5 10 without doctor
    ICU full
    helipad closed
    off diversion at 0600
    2 5 10 sorry that is old
    almost full
    full, 2 5 10
    reds full
    not open
    not ok
    no
    who is this
    ok wrong number
    stand by
    beds 2 5 and 10 are broken
    undo
    beds 9 9 9 @ Lakeside
"""


@pytest.mark.parametrize("words", [*cases(UNCLEAR), "", "2 5 10 " * 100])
def test_nothing_is_taken_from_words_that_could_mean_something_else(words):
    answer = read(words)
    assert (answer.beds, answer.door, answer.heard) == ({}, None, False)
    assert answer.why


@pytest.mark.parametrize(
    "words",
    [
        "2 5 10, CT is down",
        "2 5 10 but no neurosurgeon tonight",
        "CT scanner down. We can take 2 red 5 yellow 10 green",
        "2 5 10. ETA?",
        "2 5 10. How many are children?",
        "2 red 5 yellow 10 green, call 555-0142 with report",
        "2 5 10 - lockdown",
        "2 5 10 sorry we r slammed",
        "2-5-10 call 8155550142 w report",
        "2 red 5 yellow 10 green, helipad closed",
    ],
)
def test_what_is_said_beside_plain_figures_is_left_for_a_person(words):
    answer = read(words)
    assert figures(answer) == (2, 5, 10)
    assert answer.why


@pytest.mark.parametrize("words", ["ok", "Received", "10-4", "Copy that, thanks", "👍", "Got it - Dana RN", "thanks"])
def test_an_acknowledgment_is_heard_and_is_no_poll(words):
    for answer in (read(words), read_agency(words)):
        assert (answer.heard, answer.beds, answer.door, answer.why) == (True, {}, None, "")


@pytest.mark.parametrize("words", ["Copy, sending 3 units", "can send 4, ETA 15", "yes", "ok, call me"])
def test_whatever_an_agency_says_beyond_that_reaches_a_person(words):
    answer = read_agency(words)
    assert answer.heard
    assert answer.why


@pytest.mark.parametrize("words", ["no", "not received", "ok?", "unable", "who is this", "3 units", "2 5 10"])
def test_an_agency_has_answered_only_when_it_plainly_has(words):
    assert not read_agency(words).heard


def test_a_small_hospital_is_not_believed_to_take_more_than_it_has_beds():
    assert not read_hospital("10 20 5", licensed=25).heard


@given(st.lists(st.sampled_from([*"0125 ,/-?.\n", "red", "no", "not", "or", "each", "but", "on divert", "²", "٣"])))
def test_any_words_are_read_and_no_figure_is_past_belief(pieces):
    answer = read(" ".join(pieces))
    assert answer.heard or answer.why
    assert all(0 <= count <= MOST_BELIEVED[category] for category, count in answer.beds.items())


ALERT = "Bus crash at Route 9. How many can you take? Reply with three numbers, such as 2 5 10."


@pytest.mark.parametrize(
    ("reply", "own"),
    [
        (ALERT, ""),
        (f"1 4 9 {ALERT}", "1 4 9"),
        (f"{ALERT}\n2 5 10", "2 5 10"),
        ("2 5 10", "2 5 10"),
        ("Reply with three numbers, such as 2 5 10\n0 1 2", "0 1 2"),
    ],
)
def test_our_own_words_quoted_back_are_not_the_answer(reply, own):
    assert without_echo(reply, [ALERT]) == own


def test_a_phones_own_words_are_told_from_a_persons():
    assert all(map(is_reaction, ['Liked "Bus crash"', "Emphasized “2 5 10”", "\u200b👍\u200b to “ Bus crash ”"]))
    assert is_automatic("I’m driving with Focus turned on. I’ll see your message when I get where I’m going.")
    assert is_automatic("You have texted a landline")
    assert not any(map(is_automatic, ["2 5 10", "I'm driving there now", "on diversion"]))
    assert not is_reaction('up to "2" red')
    assert opts_out("Stop.")
    assert not opts_out("stop sending reds")
