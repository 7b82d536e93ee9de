"""A desk whose parties have addresses, and the means to send to them and to answer."""

from datetime import timedelta
from email.message import EmailMessage
from itertools import count

import pytest

from stormdesk.app.replies import take_mail, take_text
from stormdesk.commands.messages.carrying import attempt, to_send
from stormdesk.commands.messages.queuing import Letter, Recipient, queue
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import MessageResult
from stormdesk.model.region.facts import ContactListed, HospitalCorrected
from stormdesk.model.region.hospital import PLANNED, Contact, Hospital
from stormdesk.model.units.facts import UnitAddressed

WORDS = "Bus crash on Route 9. How many can you take? Reply with three numbers, such as 7 7 7."
MOBILES = {"mercy": "815-555-0101", "lake": "815-555-0102", "sheriff": "815-555-0103", "E1": "815-555-0104"}


class Exchange:
    """Stands in for the courier and for those who answer."""

    def __init__(self, desk, clock):
        self.desk = desk
        self.clock = clock
        self._ids = count()

    def record(self, *facts):
        self.desk.write(lambda ctx: ctx.outcome("", *facts))

    def send_all(self):
        for message in to_send(self.desk.context()):
            self.desk.write(lambda ctx, sending=message.id: attempt(ctx, sending), FEED)
            self.desk.write(lambda ctx, sent=message.id: ctx.outcome("", MessageResult(sent, "sent")), FEED)
        self.clock.advance(minutes=1)

    def alert(self, purpose="alert"):
        """Tells every party of the latest incident."""
        incident = list(self.desk.op.incidents.values())[-1]
        notice = incident.notices[-1].said.notice if incident.notices else ""
        topic = f"{incident.id} {notice}"
        letter = Letter(purpose=purpose, topic=topic, words=WORDS, subject="Crash", incident=incident.id, notice=notice)
        for key, sort in (("mercy", "hospital"), ("lake", "hospital"), ("sheriff", "contact")):
            to = Recipient(name=key.title(), party=f"{sort}:{key}", mobile=MOBILES[key], email=f"desk@{key}.example")
            self.desk.write(lambda ctx, to=to: ctx.outcome("", *queue(ctx, to, letter)))
        self.send_all()

    def text(self, who, words, minutes_ago=0, provider_id=None, desk=None):
        at = self.clock() - timedelta(minutes=minutes_ago, seconds=2)
        outcome = take_text(desk or self.desk, MOBILES.get(who, who), words, at, provider_id or f"SM{next(self._ids)}")
        self.clock.advance(seconds=5)
        return outcome

    def sent(self, address):
        return [message for message in self.desk.op.messages.values() if message.said.address == address][-1]

    def mail(self, sender, body, subject=None, **headers):
        message = EmailMessage()
        message["From"] = sender
        message["Subject"] = subject or f"Re: {self.sent(sender).said.subject}"
        message["Message-ID"] = f"<{next(self._ids)}@mail.example>"
        for name, value in headers.items():
            message[name.replace("_", "-")] = value
        message.set_content(body)
        return take_mail(self.desk, message.as_bytes(), self.clock())

    def beds(self, hospital="mercy"):
        news = self.desk.op.hospital_news.get(hospital)
        if news and news.beds:
            return tuple(news.beds.get(category) for category in PLANNED)
        return None

    def due(self, rule):
        return [duty.words for duty in self.desk.board.due.of_rule(rule, self.clock()) if duty.due <= self.clock()]

    def party(self, key, incident=-1):
        situation = list(self.desk.board.casualties.situations.values())[incident]
        return next(party for party in situation.parties if party.key.endswith(f":{key}"))


@pytest.fixture
def exchange(desk, clock, run):
    made = Exchange(desk, clock)
    for key, point in (("mercy", (41.50, -88.10)), ("lake", (41.52, -88.12))):
        reach = {"mobile": MOBILES[key], "email": f"desk@{key}.example"}
        made.record(HospitalCorrected(Hospital(id=key, name=key.title(), point=point, trauma=1, ring=1, **reach)))
    reach = {"mobile": MOBILES["sheriff"], "email": "desk@sheriff.example"}
    made.record(ContactListed(Contact(name="Sheriff", role="Law enforcement", **reach)))
    run("unit E1 engine", "unit E2 engine")
    made.record(UnitAddressed("E1", "", MOBILES["E1"]))
    clock.advance(minutes=30)
    return made


@pytest.fixture
def alerted(exchange, run):
    run("mci 30 bus crash @ 41.51, -88.11")
    exchange.alert()
    return exchange
