"""Faults that a simulated night once found, each as its shortest script."""

from contextlib import closing

import pytest

from tests.night.night import Night

SCRIPTS = {
    "a crew and a utility stay owed what has changed since they were sent their calls": """
        night storm ABC
        A: call tree down @ 12 Oak St
        A: call wires down @ 310 Ash Ave
        A: call flooded basement @ 40 Elm St
        A: assign E1 1
        A: assign E1 2
        A: assign E1 3
        A: text E1
        A: email utilities
        A sends sent
        wait 60
        A: note 1 person trapped
        A: E1 onscene
        A: correct 2 address 31 Ash Ave
        A: notified 2 electric
        A: done party-address 2
        A: undo
        A: close 3
        A: E1 clear
        A: done text-outdated E1
        A: E1 enroute
        A: correct 2 address 3 Ash Ave
        A: text E1
        A sends sent
        A: close 2
        A: text E1
        A: undo
    """,
    "an arrival that is logged late leaves the safety information owed": """
        night regional ABC
        A: call MVA @ 12 Oak St
        A: assign E1 1
        A: E1 enroute
        wait 300
        A: note 1 dog in the yard
        A: [-2] E1 onscene
    """,
    "the review counts an update that a back-dated count makes due": """
        night storm ABC
        A: mci 12 house fire @ 41.0046, -90.9980
        A: reached
        A: [-5] count 4 2 30 4
    """,
    "a stand-down dated before the incident resumed warns of nothing that is not owed": """
        night regional ABC
        A: mci 12 bus crash @ 41.0005, -90.9738
        A: standdown
        A: resume
        A: [-5] standdown
    """,
    "excluding a hospital takes it out of the kept rings": """
        night regional ABC
        A: mci 12 bus crash @ 41.0046, -90.9980
        A: count 0 4 6
        A: exclude Harrow County Hospital
    """,
    "a missing member stays due when the unit clears without having logged its arrival": """
        night storm ABC
        A: call wires down @ 310 Ash Ave
        A: assign E1 1
        A: E1 missing
        A: E1 clear
    """,
    "a roll stays due when its call leaves the feed": """
        night box-alarm ABC
        CAD lists F1 {"nature": "structure fire", "address": "12 Oak St", "units": "T75"}
        A reads the feed
        A: par 1 basic
        wait 20
        CAD drops F1
        A reads the feed
    """,
    "a unit that clears in the second that the roll is called stays on it": """
        night storm ABC
        A: call wires down @ 310 Ash Ave
        A: assign E1 1
        A: par 1
        A: E1 clear
    """,
    "EMS is told of someone hurt in a domestic": """
        night box-alarm ABC
        A: call domestic @ 1 A St ; one person is bleeding badly
    """,
    "a call that CAD has finished is not offered for closing during its Mayday": """
        night storm ABC
        CAD lists F1 {"nature": "wires down", "address": "88 Pine St", "units": "E71"}
        A reads the feed
        CAD drops F1
        A reads the feed
        A: mayday 1
        A: mayday done alarm
    """,
    "a match keeps what CAD had recoded its call as": """
        night storm ABC
        CAD lists F1 {"nature": "stroke", "address": "7 Mill Rd"}
        A reads the feed
        CAD lists F1 {"nature": "car fire"}
        A reads the feed
        A: call stroke @ 12 Oak St
        A: match 1 2
    """,
    "a threat noted by a fast clock stays due when the crew clears": """
        night regional ABC
        A: call wires down @ 88 Pine St
        A: assign T1 1
        B merges A
        B clock +10800
        B: note 1 CPR in progress
        A merges B
        A: T1 clear
    """,
    "a count does not warn of losing a patient whom it cannot lose": """
        night regional ABC
        A: mci 45 bus crash @ 41.0046, -90.9980
        A clock +10800
        A: transport 1 immediate @ Flint Ridge Hospital ; A1
        B merges A
        B: count 0 2 6
    """,
    "a call that is matched to a record closed earlier stays open": """
        night regional ABC
        CAD lists F1 {"nature": "house fire", "address": "12 Oak St"}
        A reads the feed
        A: close 1
        wait 60
        A: call tree down @ 88 Pine St
        A: match 2 1
    """,
    "a working crash keeps its units when someone is found trapped": """
        night box-alarm ABC
        A: call MVA @ 310 Ash Ave
        A: working 1
        A: note 1 two people are trapped inside
    """,
    "a match keeps the higher rank": """
        night regional ABC
        CAD lists F1 {"nature": "strange noise", "address": "310 Ash Ave"}
        A reads the feed
        A: note 1 a car is on fire
        A: call crash, driver hurt @ 7 Mill Rd
        A: match 1 2
    """,
    "a match does not make an unranked call Low": """
        night storm ABC
        A: call odor of smoke @ 40 Elm St
        CAD lists F1 {"nature": "strange noise", "address": "12 Oak St"}
        A reads the feed
        A: match 2 1
    """,
    "a back-dated arrival does not show that the crew was told": """
        night storm ABC
        A: call strange noise @ 40 Elm St
        A: assign E1 1
        A: [-8] note 1 a child is trapped
        A: [-6] E1 onscene
    """,
    "a clock that goes back takes no unit off a roll": """
        night storm ABC
        A: [-5] call crash @ 88 Pine St
        A: assign E1 1
        A: par 1 basic
        A clock -900
        A: cancel 1 north side
    """,
    "a unit that leaves the roster still owes its run number": """
        night box-alarm ABC
        A: call stroke @ 88 Pine St
        B merges A
        B: remove A2
        A: assign A2 1
        A: A2 onscene
        A merges B
        A: A2 clear
    """,
    "a call that is short of a unit is not offered the one that a pinned driver needs": """
        night storm ABC
        A: call power out, lady on oxygen @ 12 Oak St
        A: assign A1 1
        A: call car into tree, driver pinned @ 88 Pine St
    """,
    "a unit in the field that is offered to one call is not in the response of the next": """
        night box-alarm roads addresses ABC
        A: call flooded basement @ Lincoln Elementary School
        A: assign E1 1
        A: E1 clear
        A: call flooded basement @ 88 Pine St
    """,
    "a life threat claims units though its own is also on a later call": """
        night storm addresses close-gone terminals BAC
        A form call {"cad_priority": "3", "nature": "flooded basement", "address": "88 Pine St"}
        C merges A
        C: dispatch 1
        CAD lists F1896 {"nature": "strange noise", "address": "88 Pine St", "city": "Elmhurst", "units": ""}
        A reads the feed
        A: call bus crash @ 88 Pine St ; two people are trapped inside
        A: dispatch 3
        A merges C
        A: note 1 two people are trapped inside
    """,
    "a life threat claims the free unit that it is queued for": """
        night storm ABC
        A: call flooded basement @ 310 Ash Ave
        A: assign E2 1
        A: call wires down @ 12 Oak St
        A: priority 2 high
        A: assign E2 2
        A: call flooded basement @ 88 Pine St
        A: assign E1 3
        A: note 3 two people are trapped inside
        A: T1 oos
        A: E2 clear
    """,
    "the one unit for a Mayday at a waiting call is offered to no other": """
        night storm ABC
        A: call wires down @ 310 Ash Ave
        A: assign E1 1
        A: call flooded basement @ 88 Pine St
        A: assign E2 2
        A: note 2 two people are trapped inside
        A: E1 mayday
        A: E1 clear
    """,
    "a unit is not diverted from a life threat that is queued behind its run": """
        night regional few-units filter CAB
        A: call gas leak @ 310 Ash Ave ; a car is on fire
        A form call {"nature": "house fire", "address": "12 Oak St", "note": "two people are trapped inside"}
        A: [-7] call house fire @ 88 Pine St ; a child is trapped
        A: dispatch 3
        A at once assign E1 2 | E1 onscene | E1 clear needs a crane
        A: call flooded basement @ 310 Ash Ave ; strong smell of gas
        A: call wires down @ 310 Ash Ave
        A: call lockout @ Lincoln Elementary School
        A: batch E1 3
        A: assign E1 3
        A: divert E1 6
    """,
    "a life threat shares no unit with a call from another station": """
        night box-alarm roads addresses filter close-gone on-air ACB
        B: call gas leak @ 40 Elm St
        B: locate 1 41.0046, -90.9980
        A at once A2 clear | assign A2 1 | A2 enroute
        A: E1 crew 0
        A: call house fire @ Lincoln Elementary School
        B merges A
        B: call minor crash @ 88 Pine St
    """,
    "a Mayday at a Low call has its unit before a life threat claims": """
        night box-alarm ABC
        A: call lockout @ 40.9807, -91.0131
        A: call tree down @ 40.9807, -91.0135
        A: assign E1 1
        A: assign E1 2
        A: E1 clear
        A: call flooded basement @ 88 Pine St
        A: call structure fire @ 40 Elm St
        A: mayday call 3
    """,
    "a call stays for a note that was made while its undo was overruled": """
        night storm ABC
        A: call lockout @ 7 Mill Rd
        B merges A
        B: note 1 the owner is there
        A: undo
        A merges B
        C merges A
        C: note 1 strong smell of gas
        B: undo
        B merges C
    """,
    "a unit's clearing does not settle a clash over a join": """
        night box-alarm few-units CAB
        A: call car fire @ 7 Mill Rd ; two people are trapped inside
        A: call lockout @ 40 Elm St
        C merges A
        C: same 1 2
        A: dispatch 1
        A merges C
        A: T1 clear
    """,
    "a line does not warn of a wait that its next step ends": """
        night storm few-units filter close-gone BCA
        CAD lists F258 {"nature": "strange noise", "address": "310 Ash Ave", "city": "Oakton", "units": "A1"}
        A reads the feed
        A: note 1 12 people injured
        A at once A1 clear minor | assign A1 1 | A1 enroute
    """,
    "a back-dated close takes no unit off a roll": """
        night storm ABC
        A: [-9] call house fire @ 88 Pine St
        A: [-9] assign E1 1
        A: evacuate 1
        A: [-7] close 1 north side
    """,
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_it_breaks_no_promise(name, tmp_path):
    script = [line.strip() for line in SCRIPTS[name].strip().splitlines()]
    with closing(Night(tmp_path, script[0])) as night:
        for line in script[1:]:
            night.play(line)
    assert night.broken == []
    assert len(night.accepted) == sum(line[1:].startswith((":", " form ")) for line in script)
