"""The notification record: who had to be told of an incident, and who has heard what."""

from operator import itemgetter

from stormdesk.model.incidents.facts import ContactResult, News
from stormdesk.model.incidents.incident import Attempt, Incident, Notice
from stormdesk.model.messages.facts import ALERT, channel_words
from stormdesk.model.messages.message import Message
from stormdesk.model.phrases import joined, with_detail
from stormdesk.reports.document import Block, Cell, Document, Style, Text, alert, quiet, strong
from stormdesk.reports.incidents.pages import incident_fields, overview, part_for_each_incident
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.calldown import answer_words, owed_count, shown_name

NoticeNames = dict[str, str]  # what to call each announcement, by its id


def build(sheet: Sheet) -> Document:
    return part_for_each_incident(sheet, _part)


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    names = _notice_names(situation.incident)
    return [
        *overview(sheet, situation.incident),
        *sheet.section("decisions", incident_fields(sheet), [situation.incident]),
        *_parties(sheet, situation, names),
        *_notices(sheet, situation, names),
    ]


def _notice_names(incident: Incident) -> NoticeNames:
    """Updates are numbered, so that a call can say which one it gave."""
    names = {}
    updates = 0
    for notice in incident.notices:
        announced = notice.said
        if announced.news is News.UPDATE:
            updates += 1
            names[announced.notice] = f"update {updates}"
        elif announced.news is News.RESUMED:
            names[announced.notice] = "resumption"
        else:
            names[announced.notice] = announced.news.value
    return names


def _parties(sheet: Sheet, situation: Situation, names: NoticeNames) -> list[Block]:
    parties = situation.parties
    fields: Fields[Party] = {
        "tier": lambda party: [strong(str(party.role.tier))],
        "ring": lambda party: [Text(str(party.ring or ""))],
        "party": lambda party: [strong(shown_name(party)), quiet(_role(party))],
        "phone": _phones,
        "state": lambda party: _state(party, names, sheet),
        "calls": lambda party: [*_contacts(party, names, sheet), *_answers(party, situation.incident, sheet)],
    }
    reached = sum(map(_was_reached, parties))
    remark = joined(f"{reached} of {len(parties)} reached", f"{owed_count(situation)} owed a call")
    empty = "Nobody was called."
    if not situation.incident.major_since:
        empty = "The local plan applies: nobody need be called."
    return sheet.section("parties", fields, parties, remark=remark, empty=empty, row_name=shown_name)


def _answers(party: Party, incident: Incident, sheet: Sheet) -> list[Text]:
    answers = (answer for answer in incident.answers if answer.said.party == party.key)
    return [Text(with_detail("Answered", answer_words(answer)), label=sheet.clock(answer.at)) for answer in answers]


def _was_reached(party: Party) -> bool:
    """Not the same as `Party.told`: a hospital that was sent a patient knows of the incident, though nobody called."""
    return any(attempt.said.result is ContactResult.REACHED for attempt in party.attempts)


def _role(party: Party) -> str:
    """The party's role, where its name does not already say it."""
    if party.hospital or party.role.name == party.name:
        return ""
    return party.role.name


def _phones(party: Party) -> Cell:
    numbers = [Text(number) for number in party.phone.split(" · ") if number]
    return numbers or [quiet("none on file")]


def _state(party: Party, names: NoticeNames, sheet: Sheet) -> Cell:
    if party.due:
        owed = party.state.capitalize()
        if party.alerted and not party.last:
            owed = "Sent, not reached"
        if party.notice:
            owed = f"Owed {names[party.notice.said.notice]}"
        retry = ""
        if party.last:
            retry = f"try again {sheet.clock(party.due)}"
        return [alert(owed), quiet(retry)]
    if _was_reached(party):
        return [Text("Reached")]
    if party.state == ContactResult.SKIPPED:
        return [Text("Not needed")]
    if party.attempts or party.threads:
        return [strong("Never reached")]
    return [strong("Never called")]


def _contacts(party: Party, names: NoticeNames, sheet: Sheet) -> list[Text]:
    """Its messages and its calls together, in order of time."""
    messages = [message for thread in party.threads for message in thread.messages]
    lines = [(message.queued, _message(message, names, sheet)) for message in messages]
    lines += [(attempt.at, _call(attempt, names, sheet)) for attempt in party.attempts]
    return [line for _, line in sorted(lines, key=itemgetter(0))]


def _message(message: Message, names: NoticeNames, sheet: Sheet) -> Text:
    """One text or e-mail: which news it gave, and what became of it."""
    said = message.said
    news = said.purpose
    if said.purpose != ALERT:
        news = names.get(said.notice, news)
    state = message.state_at(sheet.now)
    outcome = "not sent in time"
    if state == message.state:
        outcome = with_detail(f"{state} {sheet.clock(message.since)}", message.why)
    what = f"{news.capitalize()} by {channel_words(said.channel)}"
    return Text(joined(what, outcome), label=sheet.clock(message.queued))


def _call(attempt: Attempt, names: NoticeNames, sheet: Sheet) -> Text:
    """One attempt: how it went, who made it, which news it gave, and its note."""
    contacted = attempt.said
    outcome = contacted.result.capitalize()
    if attempt.operator and contacted.result is ContactResult.SKIPPED:
        outcome += f", says {attempt.operator}"
    elif attempt.operator:
        outcome += f" by {attempt.operator}"
    return Text(joined(outcome, names.get(contacted.notice, ""), contacted.note), label=sheet.clock(attempt.at))


def _notices(sheet: Sheet, situation: Situation, names: NoticeNames) -> list[Block]:
    fields: Fields[Notice] = {
        "time": lambda notice: [Text(sheet.clock(notice.at))],
        "news": lambda notice: [strong(names[notice.said.notice].capitalize()), Text(_notice_text(notice))],
        "heard": lambda notice: _who_heard(notice, situation, sheet) or [quiet("Nobody")],
        "unheard": lambda notice: _who_has_not_heard(notice, situation) or [quiet("Nobody")],
    }
    return sheet.section("notices", fields, situation.incident.notices, empty="None has been given.")


def _notice_text(notice: Notice) -> str:
    """The text of a stand-down is the name of whoever ordered it."""
    text = notice.said.text
    if text and notice.said.news is News.STAND_DOWN:
        return f"Ordered by {text}"
    return text


def _attempt_about(notice: Notice, party: Party, incident: Incident, result: ContactResult) -> Attempt | None:
    """The party's first attempt with this result that covers a notice. A call about later news passes this on too."""
    this_and_later = incident.notices[incident.notices.index(notice) :]
    covering = {later.said.notice for later in this_and_later}
    for attempt in party.attempts:
        if attempt.said.result is result and attempt.said.notice in covering:
            return attempt
    return None


def _who_heard(notice: Notice, situation: Situation, sheet: Sheet) -> list[Text]:
    lines = []
    for party in situation.parties:
        call = _attempt_about(notice, party, situation.incident, ContactResult.REACHED)
        if call:
            lines.append(Text(shown_name(party), label=sheet.clock(call.at)))
    return lines


def _who_has_not_heard(notice: Notice, situation: Situation) -> list[Text]:
    """Those never told are only counted: what they lack is the first report, which carries all the news."""
    incident = situation.incident
    told = [party for party in situation.parties if party.told or party.warned]
    lines = []
    for party in told:
        if _attempt_about(notice, party, incident, ContactResult.REACHED):
            continue
        if _attempt_about(notice, party, incident, ContactResult.SKIPPED):
            lines.append(Text(shown_name(party), label="not needed"))
        else:
            lines.append(Text(shown_name(party), Style.STRONG, label="owed"))
    never_told = len(situation.parties) - len(told)
    if never_told:
        lines.append(quiet(f"{never_told} on the list not told of the incident at all"))
    return lines
