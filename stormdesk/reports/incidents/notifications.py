"""The notification record: who had to be told of an incident, and who has heard what."""

from collections.abc import Iterator

from stormdesk.model.incidents.facts import News, Result
from stormdesk.model.incidents.incident import Attempt, Incident, Notice
from stormdesk.model.phrases import joined
from stormdesk.reports.document import Block, Cell, Document, Style, Text, alert, quiet, strong
from stormdesk.reports.incidents.pages import each_incident, incident_fields, overview
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.calldown import Party
from stormdesk.rules.casualty.situation import Situation


def build(sheet: Sheet) -> Document:
    return each_incident(sheet, _part)


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    return [
        *overview(sheet, situation.incident),
        *sheet.section("decisions", incident_fields(sheet), [situation.incident]),
        *_parties(sheet, situation),
        *_notices(sheet, situation),
    ]


def _names(incident: Incident) -> dict[str, str]:
    """What to call each announcement. Updates are numbered, so that a call can say which one it gave."""
    updates = [each.said.notice for each in incident.notices if each.said.news is News.UPDATE]
    names = {each.said.notice: each.said.news.replace("resumed", "resumption") for each in incident.notices}
    return names | {notice: f"update {number}" for number, notice in enumerate(updates, 1)}


def _parties(sheet: Sheet, situation: Situation) -> list[Block]:
    parties, names = situation.parties, _names(situation.incident)

    def call(attempt: Attempt) -> Text:
        said = attempt.said
        by = attempt.operator and f"{', says' if said.result is Result.SKIPPED else ' by'} {attempt.operator}"
        words = joined(said.result.capitalize() + by, names.get(said.notice, ""), said.note)
        return Text(words, label=sheet.clock(attempt.at))

    fields: Fields[Party] = {
        "tier": lambda party: [strong(str(party.role.tier))],
        "ring": lambda party: [Text(str(party.ring or ""))],
        "party": lambda party: [strong(party.name), quiet(_role(party))],
        "phone": lambda party: [Text(each) for each in party.phone.split(" · ") if each] or [quiet("none on file")],
        "state": lambda party: _state(party, names, sheet),
        "calls": lambda party: [call(each) for each in party.attempts],
    }
    owed = sum(party.due is not None for party in parties)
    remark = joined(f"{sum(map(_was_reached, parties))} of {len(parties)} reached", f"{owed} owed a call")
    empty = "Nobody was called." if situation.incident.major_since else "The local plan applies: nobody need be called."
    return sheet.section("parties", fields, parties, remark=remark, empty=empty, row_name=lambda party: party.name)


def _was_reached(party: Party) -> bool:
    """A hospital that was only sent a patient knows of the incident, but nobody called it."""
    return any(each.said.result is Result.REACHED for each in party.attempts)


def _role(party: Party) -> str:
    return "" if party.hospital or party.role.name == party.name else party.role.name


def _state(party: Party, names: dict[str, str], sheet: Sheet) -> Cell:
    if party.due is None:
        if _was_reached(party):
            return [Text("Reached")]
        if party.state == Result.SKIPPED:
            return [Text("Not needed")]
        return [strong("Never reached" if party.attempts else "Never called")]
    words = f"Owed {names[party.notice.said.notice]}" if party.notice else party.state.capitalize()
    return [alert(words), quiet(f"try again {sheet.clock(party.due)}" if party.last else "")]


def _notices(sheet: Sheet, situation: Situation) -> list[Block]:
    incident, names = situation.incident, _names(situation.incident)
    fields: Fields[Notice] = {
        "time": lambda notice: [Text(sheet.clock(notice.at))],
        "news": lambda notice: [strong(names[notice.said.notice].capitalize()), Text(_text(notice))],
        "heard": lambda notice: list(_heard(notice, situation, sheet)) or [quiet("Nobody")],
        "unheard": lambda notice: list(_unheard(notice, situation)) or [quiet("Nobody")],
    }
    return sheet.section("notices", fields, incident.notices, empty="None has been given.")


def _text(notice: Notice) -> str:
    text = notice.said.text
    return f"Ordered by {text}" if text and notice.said.news is News.STAND_DOWN else text


def _call_with(notice: Notice, party: Party, incident: Incident, result: Result) -> Attempt | None:
    """A call about any later news passes this on too."""
    since = {each.said.notice for each in incident.notices[incident.notices.index(notice) :]}
    return next((each for each in party.attempts if each.said.result is result and each.said.notice in since), None)


def _heard(notice: Notice, situation: Situation, sheet: Sheet) -> Iterator[Text]:
    for party in situation.parties:
        if call := _call_with(notice, party, situation.incident, Result.REACHED):
            yield Text(party.name, label=sheet.clock(call.at))


def _unheard(notice: Notice, situation: Situation) -> Iterator[Text]:
    """Those never reached are only counted: what they lack is the first report, which carries all the news."""
    for party in situation.parties:
        if party.told and not _call_with(notice, party, situation.incident, Result.REACHED):
            skipped = _call_with(notice, party, situation.incident, Result.SKIPPED)
            yield Text(party.name, label="not needed") if skipped else Text(party.name, Style.STRONG, "owed")
    if untold := sum(not party.told for party in situation.parties):
        yield quiet(f"{untold} on the list not told of the incident at all")
