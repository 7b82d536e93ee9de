"""Which response a call gets, from its code, its name or ordinary words."""

LOCAL, ONE_AND_ONE, BOX = "company", "engine truck", "engine engine truck"
WORKING = "engine engine engine truck truck chief"
ALARM = "engine engine truck"
HIGH, MEDIUM, LOW = "high", "medium", "low"
ORDER = [LOW, MEDIUM, HIGH]

# Name, code, response, the lowest rank that it may have, and who must be told.
APPENDIX = [
    ("STRUCTURE FIRE", "FD STRUCTR FIRE", BOX, HIGH),
    ("WORKING STRUCTURE FIRE", "FD W STRUC FIRE", f"{WORKING} rit", HIGH, "marshal", "electric", "gas"),
    ("TRUCK FIRE", "FD TRUCK FIRE", ONE_AND_ONE, MEDIUM),
    ("WORKING TRUCK FIRE", "FD W TRUCK FIRE", BOX, HIGH, "marshal"),
    ("FIRE 2nd ALARM", "FD 2ND ALARM", ALARM, HIGH),
    ("FIRE 3rd ALARM", "FD 3RD ALARM", f"{ALARM} " * 2 + "rit", HIGH),
    ("FIRE 4th ALARM", "FD 4TH ALARM", f"{ALARM} " * 3 + "rit " * 2, HIGH),
    ("FIRE 5th ALARM", "FD 5TH ALARM", f"{ALARM} " * 4 + "rit " * 3, HIGH),
    ("FIRE GREATER ALARM", "FD GREATER ALARM", f"{ALARM} " * 5 + "rit " * 4, HIGH, "coordinator"),
    ("OVEN FIRE", "FD OVEN FIRE", ONE_AND_ONE, HIGH),
    ("BOAT FIRE", "FD BOAT FIRE", BOX, HIGH),
    ("WORKING BOAT FIRE", "FD W BOAT FIRE", WORKING, HIGH, "marshal"),
    ("BRUSH FIRE", "FD BRUSH FIRE", f"{ONE_AND_ONE} brush", MEDIUM, "forest"),
    ("WORKING BRUSH FIRE", "FD W BRUSH FIRE", BOX, HIGH, "marshal"),
    ("MULCH FIRE", "FD MULCH FIRE", LOCAL, MEDIUM),
    ("DUMPSTER FIRE", "FD DUMPSTER FIR", ONE_AND_ONE, MEDIUM),
    ("WORKING DUMPSTER FIRE", "FD W DUMPSTER", BOX, HIGH, "marshal"),
    ("TRASH/RUBBISH FIRE", "FD TRASH FIRE", ONE_AND_ONE, MEDIUM),
    ("TRAIN FIRE", "FD TRAIN FIRE", BOX, HIGH),
    ("WORKING TRAIN FIRE", "FD W TRAIN FIRE", WORKING, HIGH, "marshal"),
    ("UNAUTHORIZED BURNING", "FD UNAUTH BURN", LOCAL, LOW),
    ("GRILL FIRE", "FD GRILL FIRE", ONE_AND_ONE, MEDIUM),
    ("VEHICLE FIRE", "FD VEHICLE FIRE", ONE_AND_ONE, MEDIUM),
    ("WORKING VEHICLE FIRE", "FD W VEH FIRE", BOX, HIGH, "marshal"),
    ("MVA FIRE", "FD MVA VEH FIRE", BOX, HIGH),
    ("AIRCRAFT INCIDENT", "FD AIRCRFT INCD", BOX, HIGH),
    ("WORKING AIRCRAFT INCIDENT", "FD W AIRCRAFT", WORKING, HIGH),
    ("BUILDING COLLAPSE", "FD BLDG CLPSE", BOX, HIGH),
    ("WORKING BUILDING COLLAPSE", "FD W BLDG CLPSE", f"{BOX} technical", HIGH),
    ("ELEVATOR ENTRAPMENT", "FD ELVTR ENTRAP", ONE_AND_ONE, MEDIUM),
    ("WORKING ELEVATOR ENTRAPMENT", "FD W ELVTR ENTRAP", BOX, HIGH),
    ("MVA VS BUILDING", "FD MVA BUILDING", ONE_AND_ONE, HIGH),
    ("MARINE RESCUE", "FD WATER RESCUE", f"{BOX} water", HIGH),
    ("MVA EXTRICATION", "FD MVA ENTRPMNT", f"{ONE_AND_ONE} extrication chief", HIGH),
    ("WORKING MVA EXTRICATION", "FD W MVA ENTRMT", f"{BOX} extrication extrication-team", HIGH),
    ("MVA OVERTURNED VEHICLE", "FD MVA OVERTURN", ONE_AND_ONE, HIGH),
    ("MVA TRAIN CRASH", "FD MVA TRAIN", BOX, HIGH),
    ("RESCUE", "FD RESCUE", BOX, HIGH),
    ("WORKING RESCUE", "FD W RESCUE", f"{BOX} technical", HIGH),
    ("TRAIN DERAILMENT", "FD TRAIN DERAIL", BOX, HIGH),
    ("WORKING TRAIN DERAILMENT", "FD W TRAIN DERL", f"{WORKING} hazmat technical", HIGH),
    ("HAZMAT", "FD HAZMAT", BOX, HIGH),
    ("WORKING HAZMAT", "FD W HAZMAT", f"{BOX} hazmat", HIGH),
    ("FUEL SPILL", "FD FUEL SPILL", BOX, MEDIUM),
    ("NATURAL GAS/PROPANE LEAK", "FD GAS/PROP LEK", f"{BOX} ambulance", HIGH, "gas"),
    ("WORKING NATURAL GAS LEAK", "FD W GAS/PROPAN", WORKING, HIGH, "gas"),
    ("GAS ODOR INSIDE", "FD ODOR GAS IN", ONE_AND_ONE, HIGH),
    ("GAS ODOR OUTSIDE", "FD ODOR GAS OUT", LOCAL, MEDIUM),
    ("CO INCIDENT", "FD CO INCIDENT", BOX, HIGH),
    ("WORKING CO INCIDENT", "FD W CO INCIDNT", f"{WORKING} hazmat", HIGH),
    ("HAZARDOUS CONDITION", "FD HAZARD CONDT", LOCAL, MEDIUM),
    ("BOMB THREAT", "FD BOMB THREAT", ONE_AND_ONE, HIGH, "chief"),
    ("ODOR INVESTIGATION", "FD ODOR INVEST", LOCAL, MEDIUM),
    ("ODOR of SMOKE OUTSIDE", "FD ODR SMKE OUT", LOCAL, LOW),
    ("ODOR of SMOKE INSIDE", "FD ODR SMKE IN", LOCAL, HIGH),
    ("FIRE ALARM", "FD FIRE ALARM", ONE_AND_ONE, LOW),
    ("ELEVATOR ALARM", "FD ELEVATOR ALM", LOCAL, LOW),
    ("SMOKE ALARM", "FD SMOKE ALARM", LOCAL, LOW),
    ("CO ALARM NON-SYMPTOMATIC", "FD CO ALM NONSM", LOCAL, MEDIUM),
    ("CO ALARM SYMPTOMATIC", "FD CO ALM SYMPT", ONE_AND_ONE, HIGH),
    ("NATURAL GAS ALARM", "FD NAT GAS ALRM", ONE_AND_ONE, HIGH),
    ("WATERFLOW", "FD WTRFLW ALARM", ONE_AND_ONE, MEDIUM),
    ("MED EVAC", "FD MEDIVAC", LOCAL, HIGH, "medevac"),
    ("ASSIST PD", "FD ASST PD/EMS", LOCAL, MEDIUM),
    ("ASSIST EMS", "FD ASST PD/EMS", LOCAL, HIGH),
    ("STATION COVER", "FD STATION COVR", "", LOW),
    ("LOCK REMOVAL", "FD LOCK REMOVAL", LOCAL, LOW),
    ("BURN VICTIM", "FD BURN VICTIM", LOCAL, HIGH, "marshal"),
    ("ACTIVE SHOOTER", "FD ACT SHOOTER", BOX, HIGH),
    ("DECON", "FD DECON", "engine engine", HIGH),
    ("MUTUAL AID SCENE", "FD MUTUAL AID", "", MEDIUM),
    ("MUTUAL AID COVER", "FD MUTL AID CVR", "", LOW),
    ("LOCKDOWN", "FD LOCKDOWN", LOCAL, MEDIUM),
    ("UNATTENDED PACKAGE", "FD UNATTND PKG", LOCAL, MEDIUM),
    ("FD PRESCRIBED BURN", "FD PRESCRB BURN", "", LOW, "companies"),
    ("FD STAND-BY", "FD STANDBY", LOCAL, LOW),
]

EXTRICATION = f"{ONE_AND_ONE} extrication chief"
TYPED = {
    "house fire": BOX,
    "car into pole, driver trapped": EXTRICATION,
    "smell of gas in the basement": ONE_AND_ONE,
    "fire alarm, smoke showing": BOX,
    "tree on a man": BOX,
    "tree on car, person inside": BOX,
    "wires down, house on fire": BOX,
    "wires arcing on house, smoke in attic": BOX,
    "pole fire spreading to house": BOX,
    "flooded road, car in water with people inside": f"{BOX} water",
    "car fire in garage": BOX,
    "dumpster fire spreading to building": BOX,
    "oven fire spread to cabinets": BOX,
    "car crash, on fire": BOX,
    "crash, driver trapped, car on fire": f"{BOX} extrication chief",
    "FD MVA ENTRPMNT ; gas leak": f"{BOX} extrication chief ambulance",
    "minor crash, airbags out": ONE_AND_ONE,
    "gas odor, house exploded": f"{BOX} ambulance",
    "burn victim, house still on fire": BOX,
    "house fire, unattended package": BOX,
    "assist police, man trapped under car": BOX,
    "co alarm, family dizzy": ONE_AND_ONE,
    "FD HAZARD CONDT ; house on fire": BOX,
    "FD ODR SMKE IN ; kitchen full of smoke": BOX,
    "FD ELEVATOR ALM ; two people stuck inside": ONE_AND_ONE,
    "FD LOCKDOWN ; shots fired": BOX,
}
EVERYDAY = {
    "tree down": LOCAL,
    "wires down, nobody trapped": LOCAL,
    "FD FIRE ALARM ; no smoke or fire": ONE_AND_ONE,
    "co alarm, no symptoms": LOCAL,
    "smell of gas outside": LOCAL,
    "working smoke detector chirping": LOCAL,
    "chest pain": LOCAL,
    "minor crash": LOCAL,
}


def taken(desk, words):
    nature, _, note = words.partition(" ; ")
    line = f"call {nature} @ 1 Far Ln" + f" ; {note}" * bool(note)
    return desk.op.calls[desk.do(line).call]


def misjudged(desk, needs, table):
    found = {words: needs(taken(desk, words).number) for words in table}
    return {words: got for words, got in found.items() if got != sorted(table[words].split())}


def test_every_nature_has_its_response_rank_and_notifications_by_code_and_by_name(desk, needs):
    wrong = []
    for name, code, response, least, *parties in APPENDIX:
        for words in (name, code):
            call = taken(desk, words)
            told = {duty.values.get("party", duty.command) for duty in desk.board.due.of(("call", call.id))}
            ranked = call.priority in ORDER[ORDER.index(least) :]
            if needs(call.number) != sorted(response.split()) or not ranked or not told >= set(parties):
                wrong.append((words, needs(call.number), call.priority, told))
    assert not wrong


def test_no_grave_call_in_ordinary_words_gets_a_small_response(desk, needs):
    assert not misjudged(desk, needs, TYPED)
    assert {call.priority for call in desk.op.calls.values()} == {HIGH}


def test_an_everyday_call_does_not_empty_the_stations(desk, needs):
    assert not misjudged(desk, needs, EVERYDAY)


def test_a_fire_under_fallen_wires_is_a_structure_fire_and_still_goes_to_the_utility(run, scene, owed):
    run("call wires down, house on fire @ 12 Main St")
    assert scene(1).nature.name == "Structure fire"
    assert [duty.values["party"] for duty in owed("notify")] == ["electric"]


def test_a_later_note_raises_the_response_and_confirming_the_rank_keeps_it(run, owed, recommended):
    run("call tree down @ 12 Main St", "dispatch 1", "note 1 a man is pinned under it", "priority 1 high")
    assert owed("response")
    assert recommended(1) == "E2 T1"


def test_an_upgrade_does_not_change_what_is_burning(run, script, owed):
    run("call mulch fire @ 12 Main St", "dispatch 1", "working 1")
    assert "working outside fire" in script("upgrade-script")
    assert [duty.values["party"] for duty in owed("notify")] == ["marshal"]


def test_a_call_that_no_rule_knows_is_still_sent_a_unit(run, owed, on):
    run("call zzyzx @ 12 Main St")
    assert owed("untriaged")
    run("dispatch 1")
    assert on(1)
