"""A call has every finding that any of its words show, and its response answers them all."""

import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.findings import CallFinding as Found
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, need_of, response_name
from stormdesk.rules.triage.ranking import Triage

BOX = ["engine", "engine", "truck"]
TRIAGE = Triage(load_policy().policy.triage)


def taken(desk, words, *later, at="1 Oak St"):
    nature, _, note = words.partition(" ; ")
    call = desk.op.calls[desk.do(f"call {nature} @ {at}" + (f" ; {note}" if note else "")).call]
    for line in later:
        desk.do(line.replace("#", call.number))
    return CallProcedure(desk.op.calls[call.id], desk.op)


def needs(scene):
    """Each by its name, or by the unit type that suits it best."""
    return sorted(want.need.partition("/")[0] for want in missing(scene))


@pytest.fixture
def regional(open_desk):
    return open_desk(policy="regional")


@pytest.fixture
def boxes(open_desk):
    return open_desk(policy="box-alarm")


@pytest.mark.parametrize("preset", ["storm", "regional", "box-alarm"])
def test_a_patient_is_added_to_a_fire_or_hazard_and_does_not_replace_it(open_desk, preset):
    desk = open_desk(policy=preset)
    for words in (
        "car fire, one injured",
        "one injured, car fire",
        "71B1X",
        "67B1X",
        "52C4Y",
        "59C1V",
        "63B1X",
        "gas leak ; a worker has collapsed",
    ):
        scene = taken(desk, words)
        suited = {each for want in missing(scene) for each in need_of(want.need, scene.policy).types}
        assert scene.call.priority == "high", words
        assert "engine" in suited, words
        assert "ambulance" in suited or "ems" in scene.notify, words


def test_a_car_fire_with_a_patient_is_still_listed_as_a_car_fire(desk):
    scene = taken(desk, "car fire, one injured")
    assert (scene.call.call_type, scene.findings) == ("vehicle-fire", {Found.FIRE, Found.PATIENT})
    assert needs(scene) == ["ambulance", "engine"]


def test_a_call_for_one_unit_needs_no_list(desk):
    assert [needs(taken(desk, words)) for words in ("chest pain", "wires down", "house fire")] == [[], [], []]


def test_a_call_goes_on_the_list_of_each_utility(desk):
    assert set(taken(desk, "wires down ; and a gas leak at the curb").utilities) == {"electric", "gas"}


def test_a_crash_is_for_police_only_when_every_word_is_accounted_for(regional):
    for note in (
        "minor, CPR in progress",
        "a minor was thrown from the car",
        "minor, needs an ambulance",
        "no injuries, car on fire",
        "no injuries, gas spilling from tank",
        "minor, driver is acting odd",
        "no injuries, qwerk frobbing",
    ):
        assert {"engine", "ambulance"} <= set(needs(taken(regional, f"MVA ; {note}"))), note
    for note in ("minor", "no injuries, two cars in the parking lot", "minor, drivers exchanging information"):
        assert needs(taken(regional, f"MVA ; {note}")) == ["police"], note


@pytest.mark.parametrize("line", ["note # driver is having a seizure", "info # driver is having a seizure"])
def test_later_news_brings_fire_and_ems_to_a_minor_crash_and_keeps_the_officer(regional, line):
    assert needs(taken(regional, "MVA ; no injuries", line)) == ["ambulance", "engine", "police"]
    regional.do("undo")
    assert needs(CallProcedure(regional.op.numbered("1")[0], regional.op)) == ["police"]


def test_an_officers_remark_from_the_scene_does_not_call_out_fire(regional):
    regional.do("unit P1 police")
    scene = taken(
        regional, "minor crash", "[-2] assign P1 #", "[-1] P1 onscene", "note # Smith's is bringing a flatbed"
    )
    assert needs(scene) == []


def test_unknown_injuries_get_fire_and_ems_but_are_not_yet_an_injury(regional):
    unknown = taken(regional, "MVA ; unknown injuries")
    assert (needs(unknown), unknown.nature.protected) == (["ambulance", "engine"], "")
    assert taken(regional, "MVA ; unknown injuries, one having a seizure").nature.protected == "always"


@pytest.mark.parametrize("note", ["someone may still be inside", "baby in the back bedroom", "2 kids upstairs"])
def test_somebody_left_in_a_burning_building_is_an_entrapment(desk, note):
    assert Found.ENTRAPMENT in taken(desk, "house fire").account_of(note).findings
    assert Found.ENTRAPMENT not in taken(desk, "chest pain ; patient is in the back bedroom").findings


def test_a_domestic_with_a_patient_gets_ems_and_they_stage(regional):
    for scene in (
        taken(regional, "domestic ; she was stabbed, not breathing"),
        taken(regional, "domestic", "intake # injured: yes"),
        taken(regional, "stabbing"),
    ):
        assert needs(scene) == ["ambulance", "police", "police"]
        assert "staged" in response_name(scene)
        assert "stage" in scene.cautions[0]
    assert needs(taken(regional, "domestic", "intake # injured: no")) == ["police", "police"]


def test_a_repeat_brings_its_response_to_the_call_that_it_is_joined_to(regional):
    taken(regional, "structure fire")
    taken(regional, "fall")
    scene = taken(regional, "wires down", "same 1 #", "same 2 #")
    assert needs(scene) == ["ambulance", *BOX]


@pytest.mark.parametrize("words", ["crash, driver hurt ; a child is trapped", "crash, car on fire ; driver hurt"])
def test_a_call_with_no_listed_response_loses_no_unit_by_being_joined(desk, words):
    before = needs(taken(desk, words))
    after = missing(taken(desk, "structure fire", "same 1 #"))
    assert len(after) >= len(before) > 1
    assert not any("chief" in want.need for want in after)


def test_a_threat_typed_after_the_street_is_answered(regional):
    assert "ambulance" in needs(taken(regional, "domestic", at="6 A St, she is not breathing"))


@pytest.mark.parametrize(
    "words",
    [
        *("two alarm fire", "three alarm fire", "six alarm fire", "CO ALM RESD SCK", "carbon monoxide sck"),
        *("drown", "hypertension", "child abuse", "difficult breather", "reaction to medication", "hostage situation"),
        *("CHST PN", "UNCNSCS", "OVRDS", "STRCTR FR", "CHSTPN", "TCINJ", "hyperkalemia", "135D1", "grandma is off"),
    ],
)
def test_the_ordinary_words_and_spellings_of_dispatch_are_high(words):
    assert TRIAGE.rank(words).priority == "high"


@pytest.mark.parametrize(
    ("nature", "notes"),
    [("QXZW, tree down", []), ("fire alarm", ["the gizmo is frobbing"]), ("tree down", ["the gizmo is frobbing"])],
)
def test_what_is_not_understood_is_never_medium_or_low(nature, notes):
    assert TRIAGE.rank(nature, notes).priority == "untriaged"


@pytest.mark.parametrize("nature", ["CHSTPN", "grandma is off"])
def test_a_guessed_life_threat_is_not_lost_to_a_lesser_clause(nature):
    assert TRIAGE.rank(f"{nature}, tree down").priority == "high"


def test_the_names_in_a_cad_note_unsettle_nothing():
    assert TRIAGE.rank("fire alarm", ["KEEBLER RD & VALLEY FORGE RD; UPPER MERION; Station 47"]).priority == "low"
    assert TRIAGE.rank("tree down on Zelkova, near Safeway").priority == "medium"


def test_a_later_note_is_read_with_those_before_it(desk):
    assert taken(desk, "public assist ; we all feel groggy", "note # the CO alarm is sounding").call.priority == "high"


@pytest.mark.parametrize("words", ["52C1", "fire alarm, high life hazard"])
def test_a_high_life_hazard_is_an_alarm_at_a_crowded_place(desk, words):
    scene = taken(desk, words)
    assert (scene.call.call_type, scene.call.priority, scene.findings) == ("fire-alarm", "medium", {Found.CROWDED})
    assert scene.suitable_units[0][0] == "engine"


@pytest.mark.parametrize("code", ["67B2", "71B1H"])
def test_a_code_keeps_its_hazardous_materials(desk, code):
    scene = taken(desk, code)
    assert scene.findings == {Found.FIRE, Found.HAZARD}
    assert "hazardous-materials" in scene.account.types


def test_an_alarm_at_a_crowded_place_is_medium_but_not_on_a_street_named_for_one(desk):
    for place in ("Lincoln Elementary School", "Mercy Hospital, 4 Elm St", "Oakview Nursing Home", "Central HS"):
        scene = taken(desk, "fire alarm", at=place)
        assert (scene.call.priority, Found.CROWDED in scene.findings) == ("medium", True), place
    for place in ("12 School St", "9 Hospital Dr", "300 Church Hill Rd"):
        assert taken(desk, "fire alarm", at=place).call.priority == "low", place
    assert TRIAGE.rank("fire alarm", place="Sunrise Assisted Living; 5 Elm St").priority == "medium"


def test_a_note_brings_the_greater_response_of_the_nature_codes(boxes):
    for words, expected in {
        "FD ODR SMKE IN ; caller can see fire": BOX,
        "FD ODR SMKE IN ; smell of smoke in the kitchen": ["company"],
        "FD MVA OVERTURN ; driver cannot get out": ["chief", "engine", "extrication", "truck"],
        "FD BURN VICTIM ; house is full of smoke": BOX,
        "FD CO ALM NONSM ; reading 150 ppm": BOX,
        "FD CO ALM NONSM ; reading 15 ppm": ["company"],
        "FD OVEN FIRE ; the kitchen is full of smoke": BOX,
        "FD MULCH FIRE, gas leak": ["ambulance", *BOX],
    }.items():
        assert needs(taken(boxes, words)) == expected, words


def test_a_working_incident_keeps_its_units_when_a_note_changes_its_nature(boxes):
    scene = taken(boxes, "MVA", "working #", "note # two people are trapped inside")
    assert needs(scene) == ["chief", *["engine"] * 3, "extrication", "extrication-team", "truck", "truck"]


def test_the_marshal_is_told_of_any_burn_from_a_fire(boxes):
    for words in ("FD BURN VICTIM ; house is full of smoke", "car fire ; driver has burns to his arms", "69D6X"):
        assert "marshal" in taken(boxes, words).notify, words
    assert "marshal" not in taken(boxes, "car fire ; nobody burned").notify


def test_a_fire_reported_out_keeps_its_response_until_it_burns_again(boxes):
    for note in ("fire reported out", "caller says the fire is out", "extinguished by owner"):
        scene = taken(boxes, f"FD VEHICLE FIRE ; {note}")
        assert (needs(scene), scene.call.priority) == (["engine", "truck"], "medium"), note
        assert Found.EXTINGUISHED in scene.findings, note
    assert Found.EXTINGUISHED not in taken(boxes, "FD VEHICLE FIRE ; fire is out", "note # it rekindled").findings
    for note in ("fire out the windows", "not extinguished", "everyone reported out"):
        assert Found.EXTINGUISHED not in taken(boxes, f"house fire ; {note}").findings, note


def test_a_code_for_police_or_ems_is_a_police_assist_only_when_that_is_all_it_says(boxes):
    for words in ("FD ASST PD/EMS ; for police", "FD ASST PD/EMS for police", "FD ASST PD/EMS ; PD needs a ladder"):
        scene = taken(boxes, words)
        assert (scene.nature.name, scene.call.priority, scene.findings) == ("Assist PD", "medium", set()), words
    for words in ("FD ASST PD/EMS", "FD ASST PD/EMS ; police have a man down"):
        assert taken(boxes, words).call.priority == "high", words


@pytest.mark.parametrize(
    ("text", "victims"),
    [
        ("12 people injured", 12),
        ("20 patients", 20),
        ("3 dead, 4 injured", 7),
        ("twenty five victims", 25),
        ("two dozen people hurt", 24),
        ("6 patients, 2 critical", 6),
        ("Medic 7 patient loaded", 0),
        ("E12 injured firefighter", 0),
        ("45 year old injured", 0),
    ],
)
def test_the_number_of_victims_is_read(text, victims):
    assert TRIAGE.signs_in_text(text).victims == victims


def test_a_policy_with_no_word_on_doubt_still_sends_police_alone_to_a_minor_crash(open_desk, tmp_path):
    path = tmp_path / "ours.toml"
    path.write_text('extends = "regional"\nnatures.crash-minor = { call_types = [], if_unsure = "", allows = [] }')
    desk = open_desk(policy=str(path))
    assert needs(taken(desk, "MVA ; no injuries")) == ["police"]
    assert "ambulance" in needs(taken(desk, "MVA ; minor, CPR in progress"))
