import pytest

from stormdesk.importers.hospitals.matching import match_ids
from stormdesk.importers.hospitals.table import guess_hospital_columns, read_hospitals
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import Hospital, Standing

RECEIVING, DOUBTFUL, EXCLUDED = Standing


def test_a_sheet_of_names_phones_and_rings_is_enough_and_says_nothing_else(read):
    first, second = read("Hospital,Phone,Ring", "Ash General,555-0101,1", "Elm Mercy,555-0102,Ring 2").records
    assert first == Hospital(id=first.id, name="Ash General", phone="555-0101", ring=1, standing=RECEIVING)
    assert second.ring == 2
    assert read("Name", "ASH  GENERAL").records[0].id == first.id != second.id


def test_an_agencys_full_sheet_is_read(read):
    [hospital] = read(
        "Receiving hospitals 2026",
        "Code,Facility,City,Main Phone,ED Phone,ED?,Trauma Level,Peds Trauma,Burn Center,Lat,Long,Red,Yellow,Green",
        "007,Ash General,Ash,555-0100,555-0199 x4,Yes,II,Level 1,X,40.5,-89.25,4,10-15,0",
    ).records
    assert hospital == Hospital(
        id="007",
        name="Ash General",
        town="Ash",
        phone="555-0199 x4",
        point=(40.5, -89.25),
        trauma=2,
        child_trauma=1,
        burns=True,
        standing=RECEIVING,
        immediate=4,
        delayed=10,
        minor=0,
    )


def test_a_column_called_er_is_a_phone_or_a_yes_by_its_values(table):
    assert guess_hospital_columns(table("Hospital,ER", "Ash,(555) 555-0101")) == {"name": "Hospital", "ed_phone": "ER"}
    assert guess_hospital_columns(table("Hospital,ER", "Ash,Yes")) == {"name": "Hospital", "emergency": "ER"}


def test_a_bare_list_needs_no_header(read):
    assert [h.name for h in read("Hospitals", "Ash Hospital", "Elm Hospital").records] == [
        "Ash Hospital",
        "Elm Hospital",
    ]
    records = read("Ash Hospital,555-555-0101", "Elm Hospital,555-555-0102").records
    assert [h.phone for h in records] == ["555-555-0101", "555-555-0102"]


@pytest.mark.parametrize("cell", ['"1,200"', "1.200", "1 200", "1200.0"])
def test_beds_may_be_grouped_in_thousands(read, cell):
    assert read("Hospital,Beds", f"Ash,{cell}").records[0].beds == 1200


def test_rings_may_be_headings(read):
    records = read("Ring 1", "Hospital,Phone", "Ash,555-0101", "Ring 2 (30 min),", "Elm,555-0102").records
    assert [(h.name, h.ring) for h in records] == [("Ash", 1), ("Elm", 2)]


@pytest.mark.parametrize(
    ("cell", "adult", "child"),
    [
        ("LEVEL II", 2, None),
        ("Level-IV", 4, None),
        ("L3", 3, None),
        ("2.0", 2, None),
        ("Not designated", 0, None),
        ("NOT AVAILABLE", None, None),
        ("Yes", 3, None),
        ("Level I Pediatric", None, 1),
        ("Level I adult, level II pediatric", 1, 2),
        ("Level I Adult Level II Peds", 1, 2),
        ("Adult I Pediatric II", 1, 2),
        ("Adult and Pediatric Level 1", 1, 1),
        ("Level I Adult & Pediatric", 1, 1),
        ("II / paediatric", 2, 2),
        ("Level I rehab", None, None),
        ("RTC", 2, None),
        ("Area Trauma Hospital", 3, None),
    ],
)
def test_trauma_levels_are_read_however_they_are_spelled(read, cell, adult, child):
    [hospital] = read("Hospital,Trauma", f'Ash General,"{cell}"').records
    assert (hospital.trauma, hospital.child_trauma) == (adult, child)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Ash General,General,Open,,", None),
        ("Sacred Heart Hospital,General,Open,,", None),
        ("Ash Medical Center and Heart Institute,General,Open,,", None),
        ("Ash General,General,Closed,I,Yes", EXCLUDED),
        ("Ash Pines,Psychiatric,Open,,", EXCLUDED),
        ("Ash Pines,Long term care,Open,,", EXCLUDED),
        ("Ash Rehabilitation Hospital,General,Open,I,", EXCLUDED),
        ("Ash General,,Open,,No", EXCLUDED),
        ("Ash General,Acute care,Open,,No", DOUBTFUL),
        ("Ash Eye and Ear,General,Open,,", DOUBTFUL),
        ("Ash Woman’s Hospital,General,Open,,", DOUBTFUL),
        ("Ash Hospital and Rehabilitation Center,General,Open,,", DOUBTFUL),
        ("Ash Transplant Center,General,Open,I,", DOUBTFUL),
        ("Ash Institute,Special,Open,,", DOUBTFUL),
        ("Ash General,Long term care,Open,III,", DOUBTFUL),
        ("Ash Pines,Psychiatric,Open,,Yes", DOUBTFUL),
        ("Ash University,Special,Open,I,", RECEIVING),
        ("Ash University,Long term care,Open,II,", RECEIVING),
        ("Ash Medical and Mental Health Center,General,Open,I,", RECEIVING),
        ("Ash Surgical Hospital,Special,Open,,Yes", RECEIVING),
    ],
)
def test_a_site_is_classed_and_told_why(read, row, expected):
    [hospital] = read("Name,Type,Status,Trauma,Emergency Department", row).records
    assert hospital.standing is expected
    assert bool(hospital.why) != hospital.receives


def test_a_childrens_hospitals_level_is_pediatric(read):
    rows = "Ash Kids,,I", "Elm,Children,II", "Oak Hospital and Children's Center,Children,II", "Fairchild,,IV"
    assert [(h.children_only, h.trauma, h.child_trauma) for h in read("Name,Type,Trauma", *rows).records] == [
        (True, None, 1),
        (True, None, 2),
        (None, 2, None),
        (None, 4, None),
    ]


def test_a_yes_under_pediatric_neither_bars_adults_nor_raises_a_level(read):
    records = read("Hospital,Trauma,Pediatric", "Ash,I,Yes", "Elm,,Yes").records
    assert [(h.children_only, h.child_trauma) for h in records] == [(None, 1), (None, None)]


def test_values_not_understood_are_left_out_and_reported(read):
    reading = read("Hospital,Trauma,Ring,Immediate,Lat,Lon", "Ash,maybe,far,-3,140,20", ",I,1,2,40,20")
    assert reading.records == [Hospital(id=reading.records[0].id, name="Ash")]
    assert len(reading.warnings) == 4
    assert [skipped.line for skipped in reading.skipped] == [3]


def test_a_repeated_row_is_dropped_but_a_repeated_id_loses_no_hospital(read):
    reading = read("Id,Hospital", "1,Ash", "1,Ash", "1,Elm")
    assert [h.name for h in reading.records] == ["Ash", "Elm"]
    assert len({h.id for h in reading.records}) == len(reading.warnings) == 2


def test_another_kind_of_table_is_refused_until_it_is_mapped(read):
    lines = "Wer,Wo", "Ash,Elm"
    with pytest.raises(Refusal, match="not a list of hospitals"):
        read(*lines)
    assert read(*lines, mapping={"name": "wer"}).records[0].name == "Ash"


KNOWN = [
    Hospital(id="1", name="ST. ANNE'S MEDICAL CENTER", town="ASH", phone="(555) 555-0101", point=(40, -90)),
    Hospital(id="2", name="ST. ANNE'S CHILDREN'S HOSPITAL", town="ASH", phone="(555) 555-0101", point=(40, -90)),
    Hospital(id="3", name="MERCY HOSPITAL", town="ELM", phone="(555) 555-0103", point=(41, -90)),
    Hospital(id="00004", name="MERCY HOSPITAL", town="OAK", phone="(555) 555-0104"),
]


@pytest.mark.parametrize(
    ("fields", "known"),
    [
        ({"name": "Saint Anne Hospital", "town": "Ash"}, "1"),
        ({"name": "St Annes"}, "1"),
        ({"name": "St Anne Childrens", "phone": "555-555-0101"}, "2"),
        ({"name": "Renamed", "phone": "+1 555 555 0103 x9"}, "3"),
        ({"name": "Bigchain Mercy", "point": (41.001, -90)}, "3"),
        ({"name": "Mercy Hospital"}, None),
        ({"name": "Mercy Hospital", "town": "Yew"}, None),
        ({"name": "Mercy North", "town": "Elm"}, None),
        ({"name": "Other", "point": (41, -90)}, None),
    ],
)
def test_one_site_in_two_lists_is_matched_but_never_by_a_guess(fields, known):
    assert match_ids([Hospital(id="new", **fields)], KNOWN).get("new") == known


def test_two_records_equally_like_one_site_are_both_left_alone():
    assert match_ids([Hospital(id=key, name="Mercy", town="Elm") for key in "ab"], KNOWN) == {}


def test_a_record_keeps_its_id_when_it_is_renamed():
    assert match_ids([*KNOWN[:3], Hospital(id="00004", name="Bigchain Oak", town="Oak")], KNOWN) == {}


def test_an_id_taken_by_another_site_is_replaced_the_same_way_each_time():
    new = Hospital(id="3", name="Yew County", town="Yew")
    fresh = match_ids([new], KNOWN)["3"]
    assert fresh not in {hospital.id for hospital in KNOWN}
    assert match_ids([new], [*KNOWN, Hospital(id=fresh, name="Yew County", town="Yew")]) == {"3": fresh}


def test_the_national_lists_are_read_whole_and_mostly_matched(samples):
    national, medicare = (
        read_hospitals(read_table(samples / "hospitals" / name))
        for name in ("hifld-2022.csv", "cms-no-coordinates.csv")
    )
    assert (len(national.records), len(medicare.records)) == (national.rows, medicare.rows)
    assert not [warning for warning in national.warnings + medicare.warnings if "not understood" in warning]
    assert sum(h.why == "closed" for h in national.records) == 379
    assert all(h.point for h in national.records)
    assert national.records[0].id.startswith("000")
    assert match_ids(national.records, national.records) == {}
    matched = match_ids(medicare.records, national.records)
    assert len(set(matched.values())) == len(matched) > 0.85 * medicare.rows
