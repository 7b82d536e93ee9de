"""What is said on a simulated night. The night knows what each threat means without asking the program."""

ROSTER = ("E1 engine", "T1 truck", "A1 ambulance", "P1 police")
MORE_UNITS = ("E2 engine", "E3 engine", "C1 chief", "A2 ambulance", "P2 police")
OTHERS_UNITS = ("E71", "E72", "T75", "M78")  # a neighbor's, known only from CAD
OUR_TOWN, OTHER_TOWN = "Oakton", "Elmhurst"

NATURES = (
    "structure fire",
    "house fire",
    "car fire",
    "brush fire",
    "fire alarm",
    "odor of smoke",
    "carbon monoxide alarm",
    "gas leak",
    "wires down",
    "wires down on a tree",
    "tree down",
    "flooded basement",
    "water main break",
    "lockout",
    "MVA",
    "minor crash",
    "crash, driver hurt",
    "bus crash",
    "chest pain",
    "stroke",
    "lift assist",
    "domestic",
    "strange noise",
)
PATIENT, FIRE, TRAPPED, HAZARD = "patient", "fire", "trapped", "hazard"
THREATS = {
    "CPR in progress": PATIENT,
    "a man is not breathing": PATIENT,
    "a woman is having a seizure": PATIENT,
    "one person is bleeding badly": PATIENT,
    "12 people injured": PATIENT,
    "a child is trapped": TRAPPED,
    "two people are trapped inside": TRAPPED,
    "the house is on fire": FIRE,
    "a car is on fire": FIRE,
    "strong smell of gas": HAZARD,
    "live wires are arcing": HAZARD,
}
LIFE_THREATS = tuple(words for words, kind in THREATS.items() if kind in (PATIENT, TRAPPED))
REMARKS = ("minor", "no injuries", "caller will wait outside", "dog in the yard", "use the side door", "working fire")

ADDRESSES = ("12 Oak St", "40 Elm St", "7 Mill Rd", "310 Ash Ave", "88 Pine St", "Lincoln Elementary School")
POINTS = ("41.0005, -90.9738", "40.9807, -91.0131", "41.0046, -90.9980")
VEHICLES = ("A1", "A1", "A2", "Bus 1", "Helo 1")
PERSONS = ("Ann Lee, 34, f", "Annie Lee", "Sam Cole, 8", "female 30s, red coat")

# By a parameter's name, or by command.parameter. Any other takes its declared choices, or else FREE_TEXT.
BY_PARAMETER = {
    "nature": NATURES,
    "address": ADDRESSES,
    "where": POINTS,
    "vehicle": VEHICLES,
    "note": (*THREATS, *REMARKS),
    "phone": ("555-0142",),
    "caller": ("a neighbor",),
    "cad_id": ("F1", "F2"),
    "cad_priority": ("1", "3"),
    "station": ("Station 2", *POINTS),
    "areas": ("Oak St",),
    "eta": ("30", "45"),
    "rate": ("140.50", "32", "none"),
    "code": ("8680", "none"),
    "costs-pay.overtime": ("48",),
    "benefits": ("25%",),
    "sought": PERSONS,
    "identify.name": PERSONS,
    "walkin-named.name": PERSONS,
    "age": ("34", "about 8"),
    "tag": ("T11", "T12", "T13", "T14"),
    "time": ("-3", "-20"),
    "due": ("2026-09-01",),
    "agency": ("West", "East"),
    "answers": ("rear of the house; no",),
    "weather.event": ("tornado warning", "tornado emergency", "flash flood warning", "flood watch"),
    "weather.until": ("",),
    "tornado.until": ("", "", "canceled"),
    "flash-flood.until": ("", "", "over"),
    "weather-told.units": ("all", "E1", "T1, A1"),
    "note.text": (*THREATS, *REMARKS),
    "news.text": ("now a structure fire", *THREATS),
    "info.text": (*THREATS, *REMARKS),
    "crew.who": ("4", "3 Ames, Cole", "2", "+1", "-1", "0"),
    "accounted.report": ("2", "4", "3 of 4", "on the roof"),
    "clear.outcome": ("nothing found", "needs a crane", *REMARKS),
    "to": ("Mercy",),
    "stage.units": ("A1", "Helo 1", "Helo 1", "A1, Bus 1", "E1"),
    "commit.units": ("A1", "Helo 1", "Bus 1 and A2", "T1"),
    "unstage.units": ("all", "all", "A1", "Helo 1"),
    "said": ("yes", "no", "4 in 15 min", "2", "will call back"),
    "request.what": ("6 ambulances", "2 buses ; urgent", "a crane ; eta 20"),
    "box.number": ("12",),
    "run-number.number": ("55",),
    "unit.name": ("E9", "A2", "E71"),
    "place.name": ("Depot",),
    "correct.value": (*NATURES, "5 Elm St", "-10"),
    "amend.value": ("yes", "A2"),
    "set.value": ("3", "555-0199"),
    "overview.text": ("the duty chief", "-1"),
}
FREE_TEXT = ("Chief 2", "the captain", "north side")
NUMBERS = {"victims": (3, 8, 12, 45, 70), "minutes": (5, 30, -60), "number": (1, 1, 2, 2, 3, 9), "minor": (2, 6, 30)}
SMALL_NUMBERS = (0, 1, 2, 4)
