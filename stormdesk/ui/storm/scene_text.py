"""What the procedures add to a call's text: its response, its scene, and who has been told what."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby

from stormdesk.commands.units.safety import latest_roll
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.marks.narration import mark_words
from stormdesk.model.phrases import ALARMS, brief, joined, some
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import response_words
from stormdesk.rules.dispatch.parties import is_utility, notices, phone_of
from stormdesk.rules.dispatch.roll import Answer, outstanding
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.links import link
from stormdesk.ui.widgets.rich_text import para, toned

# These are shown in another form, or only say again what is shown.
_NOT_LISTED = (
    MarkKind.DONE,
    MarkKind.INFO,
    MarkKind.SAFETY,
    MarkKind.NOTIFIED,
    MarkKind.BOX,
    MarkKind.CROSS,
    MarkKind.SECOND_MEDICAL,
    MarkKind.ACCOUNTED,
)


def response_text(scene: CallProcedure, session: Session) -> str:
    box, response = scene.box, session.board.suggestions.response(scene.call)
    boxed = f"Box {box.number}" if box else ""
    if box and box.high_hazard:
        boxed += ", high hazard"
    words = response_words(scene)
    title = joined(boxed, scene.worked.name if words else "")
    gets = f"{'· response' if title else 'Response'}: {words}"
    lines = [para(toned(title, "text", True) if title else "", toned(gets) if words else "")]
    if response:
        names = ", ".join(unit.name for unit in response.units)
        only = toned("· one unit under Fallback", "warn") if response.one_only else ""
        if names and session.board.suggestions.is_outbid(scene.call):
            lines.append(para(toned(f"{names}: wanted for a call ahead of this one", "warn")))
        elif names:
            lines.append(para(toned("Recommended"), toned(names, "text", True), only))
        lines.append(para(toned(f"No unit for: {response.unmet}", "warn", True)) if response.unmet else "")
    return "".join(lines)


def scene_text(scene: CallProcedure, session: Session) -> str:
    return _state(scene, session) + _roll(scene, session) + _told(scene, session) + _information(scene, session)


def _state(scene: CallProcedure, session: Session) -> str:
    state = ""
    if scene.controlled:
        state = toned(f"Under control {session.time(scene.controlled.at)}", "good", True)
    elif scene.level:
        state = toned(ALARMS[scene.level].capitalize(), "warn", True)
    jurisdiction, cross = scene.marks.text(MarkKind.JURISDICTION), scene.marks.text(MarkKind.CROSS)
    facts = joined(
        scene.command_name if scene.command_name != "Command" and scene.command_since else "",
        scene.marks.text(MarkKind.CHANNEL),
        _staging(scene),
        jurisdiction and f"jurisdiction: {jurisdiction}",
        cross and f"cross: {cross}",
    )
    return para(state, toned(facts, "text") if facts else "")


def _staging(scene: CallProcedure) -> str:
    if not (scene.call.open and scene.staging_level):
        return ""
    newest_first = scene.marks.of(MarkKind.STAGING)[::-1]
    place = next((f" at {mark.text}" for mark in newest_first if mark.text), "")
    supervisor = next((f" ({mark.unit})" for mark in newest_first if mark.unit), "")
    return f"level {scene.staging_level} staging{place}{supervisor}"


def _roll(scene: CallProcedure, session: Session) -> str:
    answers = latest_roll(scene.call, session.op) if scene.marks.last(MarkKind.PAR, MarkKind.EVACUATION) else []
    return para(toned("PAR", "danger", True), gap=5) + roll_text(answers, session) if outstanding(answers) else ""


def roll_text(answers: Sequence[Answer], session: Session) -> str:
    """Those still to be heard from come first."""
    ordered = sorted(answers, key=lambda each: (not each.missing, each.accounted, not each.expected))
    return "".join(para(toned(each.unit, "text", True), *_answer(each, session)) for each in ordered)


def _answer(answer: Answer, session: Session) -> Iterable[str]:
    found = link("accounted for", "accounted", unit=answer.unit)
    if answer.mark is None:
        return (
            toned("" if answer.expected else "(sent since)"),
            found,
            toned("·"),
            link("missing", "missing", unit=answer.unit),
        )
    said = f"{session.time(answer.mark.at)} {brief(answer.mark.text)}"
    return (toned(f"MISSING {said}", "danger", True), found) if answer.missing else (toned(f"✓ {said}", "good"),)


def _told(scene: CallProcedure, session: Session) -> str:
    lines = []
    for each in notices(scene) if scene.policy.is_on("notify") and not scene.call.history else ():
        name = toned(each.party.name[:1].upper() + each.party.name[1:])
        phone = toned(f"· {phone}", "text") if (phone := phone_of(each.key, each.party, scene.op)) else ""
        if each.told:
            lines.append(
                para(
                    name,
                    toned(
                        joined(f"told {session.time(each.told.at)}", f"ETA {each.eta.text}" if each.eta else ""), "text"
                    ),
                    phone,
                )
            )
        elif each.owed:
            safe = link("safe", "safe", calls=scene.call.number) if is_utility(each.key, scene.policy) else ""
            lines.append(
                para(
                    name,
                    toned("not told", "warn"),
                    toned("·"),
                    link("told now", "notified", calls=scene.call.number, party=each.key),
                    toned("·") if safe else "",
                    safe,
                    phone,
                )
            )
    return "".join(lines)


def _information(scene: CallProcedure, session: Session) -> str:
    if not scene.policy.is_on(information.RULE):
        items = [
            each
            for each in information.items(scene)
            if any(each.id == m.id for m in scene.marks.of(MarkKind.INFO, MarkKind.SAFETY))
        ]
        return "".join(para(toned(session.time(each.at)), toned(each.text, "text"), gap=4) for each in items)
    tellings = {key: list(group) for key, group in groupby(information.tellings(scene), lambda each: each.item.id)}
    lines = [
        para(
            toned(session.time(each.at)),
            toned("SAFETY", "danger", True) if each.safety else "",
            toned(each.text, "text"),
            _hearers(tellings.get(each.id, []), scene),
        )
        for each in reversed(information.items(scene))
    ]
    return para(toned("For the crews", "text", True), gap=5) + "".join(lines) if lines else ""


def _hearers(tellings: list[information.Telling], scene: CallProcedure) -> str:
    if not tellings:
        return toned("· on MDCs only" if scene.sent else "· once units are sent")
    now = some([each.listener.unit for each in tellings if each.due and not each.told], 8)
    later = some([each.listener.unit for each in tellings if not each.due and not each.told])
    told = some([each.listener.unit for each in tellings if each.told], 8)
    return " ".join(
        toned(f"· {words}", tone)
        for names, words, tone in (
            (now, f"tell {now}", "warn"),
            (later, f"when {later} responds", "dim"),
            (told, f"{told} told", "good"),
        )
        if names
    )


def mark_lines(scene: CallProcedure, session: Session) -> list[tuple[datetime, str]]:
    """Newest first, each with its time."""
    progress, lines = scene.marks.of(MarkKind.PROGRESS), []
    for mark in reversed(scene.marks):
        if mark.what == MarkKind.ANSWER and scene.policy.is_on(information.RULE):
            continue
        if mark.what not in _NOT_LISTED or (mark.what == MarkKind.DONE and mark.ref in ("time-check", "retone")):
            words = mark_words(CallMarked(scene.call.id, mark.what, mark.text, mark.unit, mark.ref), session.op)
            if mark.what == MarkKind.PROGRESS:
                words = f"Progress report {progress.index(mark) + 1}: {mark.text}"
            elif mark.what == MarkKind.DONE:
                words = "Time check answered" if mark.ref == "time-check" else "Toned again"
            lines.append((mark.at, para(toned(session.time(mark.at)), toned(words, "text"), gap=2)))
    return lines
