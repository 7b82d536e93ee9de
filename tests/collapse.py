"""A building collapse with 70 patients, among the drill's hospitals. It is played roughly, or as it should be."""

from datetime import timedelta
from functools import partial

from msgspec.structs import replace

from stormdesk.app.drill import load_region
from stormdesk.app.replies import take_text
from stormdesk.commands.messages.carrying import attempt, to_send
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import MessageResult
from stormdesk.model.region.facts import ContactListed, HospitalCorrected
from stormdesk.model.region.hospital import Hospital

PRIVATE_WORDS = ("Marisol", "Quenneville", "Thaddeus", "Okonkwo", "Perpetua", "Vandersloot", "555-0142", "red coat")
_MOBILES = {"DH01": "815-555-0101", "DH02": "815-555-0102", "DH03": "815-555-0103", "DH05": "815-555-0105"}
_BEDS = {"DH01": "3 8 12", "DH02": "4 8 10", "DH03": "8 12 15", "DH04": "3 4 6", "DH07": "4 8 16"}
_SHERIFFS_MOBILE = "815-555-0199"

# A line is typed at its minute. One that begins with "rough:" or "clean:" belongs to that night alone, and one that
# begins with "~" is a method of Player.
SCRIPT = {
    0: ["call building collapse @ Highway 9 & Quarry Rd", "covered 1"],
    2: ["escalate 1 25 ; Engine 1's officer", "incident commander Chief 3", "mabas Chief 3", "alert"],
    3: ["rough: ~carry sheriff", "clean: ~carry", "answer ems ; 8 in 10 min", "reached air", "clean: ~reach"],
    4: ["~reply DH01 3 8 12", "rough: tried hazmat ; no answer", "clean: ~reply DH02 4 8 10"],
    5: ["trapped 6", "missing 4", "request 2 buses @ School district transport ; eta 20"],
    6: ["request 1 heavy crane @ Quarry Towing ; urgent", "clean: resource R3 eta 30"],
    8: ["answer emergency management ; yes", "clean: liaison Captain 2", "rough: tried Northgate Medical"],
    10: ["count 5 10 15", "victims 45 ; the triage officer", "clean: ring", "alert", "~carry", "clean: ~reach"],
    11: ["clean: ~polls", "stage Medic 11, Medic 12, Medic 13, Medic 14 @ the church lot", "resource R1 arrived 4"],
    12: ["patient immediate T1", "patient immediate T2 child", "identify T1 Marisol Quenneville, 34, f, red coat"],
    13: ["send T1 ; Medic 11", "send T2 ; Medic 12", "clean: resource R1 eta 10", "~tell"],
    14: ["rough: count 50 10 15", "rough: undo", "road close Ferry St & Low Bridge Rd ; debris"],
    19: ["rough: reached sheriff"],
    20: ["rough: reached Northgate Medical", "rough: beds 4 8 10 @ Northgate Medical", "clean: resource R1 arrived"],
    22: ["count 10 20 29 2", "victims 70", "children 2 3 4", "burns 2 1 0", "clean: ~reach"],
    23: ["clean: ~polls", "clean: resource R2 arrived", "stage Life Flight 1 @ the ball field"],
    24: ["rough: liaison Captain 2", "stage Medic 15, Medic 16, Medic 17, Medic 18, School Bus 4, School Bus 5"],
    30: ["rough: ring", "rough: alert", "rough: ~carry"],
    31: ["rough: ~reply DH03 8 12 15", "rough: ~reach Prairie", "rough: ~polls Prairie"],
    32: [
        "transport 1 immediate burns ; Life Flight 1",
        "transport 1 immediate burns ; Medic 13",
        "transport 1 immediate child ; Medic 14",
        "transport 2 immediate @ Cinder Valley Hospital ; Medic 15 ; airway could not wait",
        "~tell",
    ],
    34: ["transport 2 immediate ; Medic 16", "transport 1 immediate ; Medic 17", "~tell"],
    35: ["transport 3 delayed @ Stonecrop ; Medic 18 ; nearest with room", "~tell", "clean: resource R3 arrived"],
    37: ["hospital diversion Stonecrop ; its charge nurse", "clean: redirect Medic 18", "clean: ~tell"],
    38: ["arrived Medic 11", "arrived Medic 12", "arrived Medic 15", "responder delayed R1", "found 2 minor"],
    40: ["inquiry Marisol Quenneville, 34, f ; her brother Thaddeus Okonkwo ; 555-0142", "inquiry Q1 is T1"],
    41: ["clean: inquiry Q1 called", "walkin 4 minor @ Cinder Valley Hospital", "clean: ~polls"],
    42: ["walkin minor @ Cinder Valley Hospital ; Perpetua Vandersloot, 8", "rough: resource R2 arrived 1"],
    46: ["rough: redirect Medic 18", "rough: ~tell Stonecrop", "rough: resource R3 unavailable none in the county"],
    48: [
        "transport 4 minor child ; Sheriff van",
        "rough: transport 14 minor @ Northgate Medical ; School Bus 4",
        "clean: transport 14 minor ; School Bus 4",
        "transport 3 delayed child ; Medic 11",
        "transport 1 delayed burns ; Medic 12",
        "send R1 ; Medic 15",
        "rough: ~tell Northgate",
        "clean: ~tell",
    ],
    55: ["arrived Life Flight 1", "freed 2 immediate", "freed 3 delayed", "found 2", "clean: ~reach"],
    58: ["transport 1 immediate ; Life Flight 1", "transport 1 immediate ; Medic 21", "~tell", "clean: ~polls"],
    64: ["arrived Medic 13", "arrived Medic 14", "arrived Medic 16", "[-2] arrived Medic 17"],
    70: ["transport 4 delayed ; Medic 13", "transport 4 delayed ; Medic 14", "transport 4 delayed ; Medic 16", "~tell"],
    72: ["transport 4 delayed ; Medic 17", "transport 12 minor ; School Bus 5", "~tell", "arrived Medic 18"],
    75: ["patient minor T70", "released T70 refused transport", "hospital open Stonecrop ; its charge nurse"],
    80: ["arrived Life Flight 1", "arrived Sheriff van", "arrived School Bus 4", "clean: ~polls"],
    82: ["arrived Medic 11", "arrived Medic 12", "arrived Medic 15", "rough: inquiry Q1 called"],
    90: ["freed 1 delayed", "transport 1 delayed ; Medic 11", "~tell", "arrived Medic 21", "road open Ferry"],
    104: ["arrived Medic 13", "arrived Medic 14", "arrived Medic 16", "arrived Medic 17", "arrived School Bus 5"],
    118: ["arrived Medic 11", "standdown Chief 3", "alert", "~carry", "close 1 All patients transported"],
    119: ["rough: ~reach Prairie", "clean: ~reach", "clean: unstage all"],
    150: ["rough: unstage all", "rough: resource R1 cancelled", "rough: resource R2 cancelled"],
}


class Player:
    """Plays the script at a desk, moving its clock."""

    def __init__(self, desk, clock, clean):
        self.desk = desk
        self.clock = clock
        self.night = "clean" if clean else "rough"
        self.said = []

    def play(self, until):
        start = self.clock.now
        for minute, lines in SCRIPT.items():
            if minute <= until:
                self.clock.now = start + timedelta(minutes=minute)
                for line in lines:
                    self._do(line)

    def _do(self, line):
        night, _, rest = line.partition(": ")
        if night in ("rough", "clean"):
            if night == self.night:
                self._do(rest)
        elif line.startswith("~"):
            method, *arguments = line[1:].split(" ", 1)
            getattr(self, method)(*arguments)
        else:
            self.said.append((line, self.desk.do(line).message))

    def carry(self, failing="nobody"):
        """Sends what is in the outbox."""
        for message in to_send(self.desk.context()):
            self.desk.write(partial(attempt, message_id=message.id), FEED)
            result = MessageResult(message.id, "sent")
            if failing in message.said.name:
                result = MessageResult(message.id, "failed", why="the number is not in service")
            self.desk.write(lambda ctx, result=result: ctx.outcome("", result), FEED)

    def reply(self, line):
        hospital, words = line.split(" ", 1)
        take_text(self.desk, _MOBILES[hospital], words, self.clock(), f"{hospital} {self.clock()}")

    def reach(self, but="nobody"):
        """Phones everyone who is owed a call."""
        *_, situation = self.desk.board.casualties.situations.values()
        for party in situation.parties:
            if party.due and but not in party.name:
                self._do(f"reached {party.name}")

    def polls(self, but="nobody"):
        """Asks each hospital of the open rings for its beds."""
        *_, situation = self.desk.board.casualties.situations.values()
        for party in situation.parties:
            if party.hospital and but not in party.name:
                self._do(f"beds {_BEDS.get(party.hospital, '1 4 6')} @ {party.hospital}")

    def tell(self, but="nobody"):
        """Tells each hospital what is coming, and what no longer is."""
        *_, incident = self.desk.op.incidents.values()
        duties = self.desk.board.due.of(("incident", incident.id))
        owed = [duty for duty in duties if duty.kind in ("inbound", "not-coming") and duty.owed_at(self.clock())]
        for hospital in dict.fromkeys(duty.subject for duty in owed):
            if but not in hospital:
                self._do(f"inbound told {hospital}")


def play_collapse(desk, clock, clean=False, until=1000):
    """Plays the night up to a minute, and gives each line with its message. `clock.now` must be settable."""
    load_region(desk)
    facts = [HospitalCorrected(Hospital(id=key, mobile=mobile)) for key, mobile in _MOBILES.items()]
    facts.append(ContactListed(replace(desk.op.contacts["county sheriff"], mobile=_SHERIFFS_MOBILE)))
    desk.write(lambda ctx: ctx.outcome("Mobiles given", *facts))
    player = Player(desk, clock, clean)
    player.play(until)
    return player.said
