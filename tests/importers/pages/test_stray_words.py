"""Names, footers and empty fields give no false value, and take away no rank."""

import pytest

from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage

GAS = "Type: GAS ODOR OUTSIDE\nAddress: 9 OAK ST"
PUMP = "Type: PUMP DETAIL\nAddress: 9 OAK ST"
FALL = "Incident: 26-8123\nType: FALL\nAddress: 9 OAK ST"


@pytest.fixture
def ranked(read, setup):
    def rank(body):
        (record,) = read(body).records
        return record, Triage(setup.policy.triage).rank(record.nature, record.notes, place=record.place)

    return rank


@pytest.mark.parametrize(
    ("body", "priority"),
    [
        (f"{GAS}\nNotes: at the meter\nRECORDS NOTICE: This message may contain a public record.", Priority.MEDIUM),
        (f"{GAS}\nNotes: at the meter\n--\nOffice: 555-555-0100", Priority.MEDIUM),
        (f"{GAS}; TARN PUBLIC LIBRARY\nNotes: at the meter", Priority.MEDIUM),
        (f"{PUMP}\nCross: ELM ST / RAILROAD AVE", Priority.LOW),
    ],
)
def test_a_footer_or_a_name_leaves_the_rank_alone(ranked, body, priority):
    assert ranked(body)[1].priority is priority


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"{GAS}; BEHIND PUBLIC LIBRARY", "BEHIND PUBLIC LIBRARY"),
        (f"{GAS}; TARN PUBLIC LIBRARY\nNotes: man unconscious", "unconscious"),
        (f"{PUMP}\nCross: ELM ST / RAILROAD TRACKS", "RAILROAD TRACKS"),
        (f"{PUMP}\nCross: RAILROAD AVE, CHILD TRAPPED", "CHILD TRAPPED"),
        ("Type: PUMP DETAIL\nAddress: OAK ST\nCross: ELM ST / RAILROAD AVE", "RAILROAD AVE"),
    ],
)
def test_words_that_may_be_more_than_a_name_still_reach_triage(ranked, body, words):
    record, verdict = ranked(body)
    assert words in " ".join(record.notes)
    assert verdict.priority in (Priority.HIGH, Priority.UNTRIAGED)


def test_a_building_beside_the_address_is_kept_as_the_place(ranked):
    assert ranked(f"{GAS}; TARN PUBLIC LIBRARY")[0].place == "TARN PUBLIC LIBRARY"


def test_a_town_is_no_word_of_the_narrative(ranked):
    record, verdict = ranked("PUMP DETAIL / 9 OAK ST / TARNWICK / WATER IN THE BASEMENT / 26-8123 / 21:03")
    assert (record.notes, verdict.priority) == (("TARNWICK", "WATER IN THE BASEMENT"), Priority.LOW)


@pytest.mark.parametrize("rows", ["Common Name\t\nKnox Holder\t", "Common Name\t\nKnox Holder\tnone"])
def test_an_empty_cell_does_not_take_the_next_label(read, rows):
    (record,) = read(f"Call Number\t26-8123\nCall Type\tFall\nAddress\t9 OAK ST\n{rows}\nUnits\tE1").records
    assert (record.nature, record.address, record.place) == ("Fall", "9 OAK ST", "")


@pytest.mark.parametrize(
    ("value", "note"), [("\nTARNWICK", "TARNWICK"), (" TARNWICK", "TARNWICK"), (" REAR", "Apt: REAR")]
)
def test_an_empty_apartment_does_not_take_the_town(read, value, note):
    assert read(f"{FALL}\nApt:{value}").records[0].notes == (note,)


def test_a_maps_square_is_no_unit(read):
    (record,) = read("FALL; Inc# 26-8123; 9 OAK ST; Map:12 C4; E41 M41; 21:03").records
    assert [response.unit for response in record.responses] == ["E41", "M41"]


@pytest.mark.parametrize(
    ("times", "is_over"),
    [
        ("E1 Disp 21:02 Enr 21:03 Arr 21:04 Clr 21:06", True),
        ("Unit: E1\nDisp-21:02:10  Arvd-21:04:02  Clrd-21:06:15", True),
        ("E1 Disp 21:02 Arr 21:04 Clr 21:06\nM2 Disp 21:02 Enr 21:03", False),
        ("Unit: E1\nPD Disp 21:02 Clr 21:05", False),
        ("Unit: E1\nNotes: police were there first\nDisp 21:02 Clr 21:05", False),
    ],
)
def test_a_units_times_need_no_colons_outside_a_narrative(read, times, is_over):
    (record,) = read(f"{FALL}\n{times}").records
    assert (record.responses[0].unit, record.is_over) == ("E1", is_over)
