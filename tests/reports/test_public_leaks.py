"""Secrets are planted in every free-text argument of every command, and looked for in all that goes to the public."""

import itertools
import random
import re
import zipfile
from contextlib import suppress

import pypdfium2
import pytest

from stormdesk.app import drill
from stormdesk.app.reporting import writing
from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.main import main
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Answers, Request
from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import REPORTS
from stormdesk.views.redaction.board import public_board
from stormdesk.views.redaction.spelling import visible
from stormdesk.views.wall.summary import WallSummary

SCENE = """
storm on | unit E1 engine | unit E2 engine | unit T1 truck | unit A1 ambulance | call house fire @ 9 Ash Rd
assign E1 1 | E1 onscene | call wires down @ 20 Pine St | assign E2 2 | mci 30 bus crash @ 40.99, -91.0 | count 3 5 9
patient delayed | patient minor | send 1 ; Medic 1 | request 2 ambulances | action Buy radios | mayday E1
call chest pain @ 6173 North Vexley Avenue ; her son Ignatz Brzowski has the key | correct 3 caller Philippa Quorndon
correct 3 phone 312-555-7018 | correct 3 coordinates 41.01234, -90.99876 | correct 3 caller neighbor
amend 2 note her name is Ottoline Szczepań | note 2 Mr Thackwray is watching it | undo
"""
SPELLINGS = [
    *("6173 North Vexley Avenue", "6173 n. vexley ave", "Vexley Ave 6173", "Philippa Quorndon", "QUORNDON"),
    *("quorndon's", "Mrs Szczepan", "ottoline", "Thackwray", "312-555-7018", "312_555_7018", "3125557018"),
    *("(312) 555 7018", "312/555/7018", "41.01234, -90.99876", "41.01234"),
]
TRACES = re.compile(r"6173|philippa|quorndon|szczepa|ottoline|thackwray|555\W{0,3}_?7018|41\.0123|90\.9987")
# A public copy is meant to give the names of officers, units, agencies, stations and channels, and the author's words.
GIVEN = {
    *("unit.name", "unit.type", "unit.station", "has.equipment", "covers.station", "name.name", "agency.name"),
    *("spoc.name", "aide.name", "channel.name", "ops.channel", "mabas.commander", "liaison.name", "box.number"),
    *("jurisdiction.agency", "order.agency", "mutual-aid.agency", "fallback.areas", "add-hospital.name"),
    *("contact.name", "contact.role", "incident.value", "set.value", "reword.text", "finding.text", "strength.text"),
    *("rate.comment", "overview.text", "action.text", "action.owner", "action.contact", "revise.text"),
    *("operator.name", "revise.owner", "revise.contact"),
}
BY_TYPE = {
    "Call": ["2", "1"],
    "Unit": ["E2", "E1", "T1", "A1"],
    "Incident": ["1"],
    "Patient": ["2", "1"],
    "Hospital": ["Cinder Valley"],
    "Category": ["minor"],
    "Priority": ["high"],
    "int": ["1", "2", "30"],
}
FILLERS = ["1", "E1", "2", "40.99, -91.0", "engine"]
WIDEST = 40  # ways of filling a command's other arguments


@pytest.fixture
def night(open_desk, monkeypatch):
    monkeypatch.setitem(writing.WRITERS, ".txt", lambda document, _: repr(document).encode())

    def opened(policy):
        desk = open_desk(policy=policy)
        drill.load_region(desk)
        for line in SCENE.replace("\n", "|").strip("|").split("|"):
            desk.do(line.strip())
        return desk

    return opened


def free_text():
    for command in COMMANDS.values():
        yield from ((command, each) for each in command.parameters.values() if each.type in (str, Answers))


def fillings(command, planted, desk):
    """The ways to give the other arguments that it needs. Each of a field's choices is a way of its own."""
    options = {}
    for each in command.parameters.values():
        if each is not planted and (each.required or each.type is not str):
            offered = list(each.arg.choices(desk.board))[:12] if each.arg.choices else []
            options[each.name] = offered or BY_TYPE.get(each.type.__name__, FILLERS)
    ways = itertools.islice(itertools.product(*options.values()), WIDEST)
    return [dict(zip(options, way, strict=True)) for way in ways]


def plant(desk, clock, rng, secret_for):
    """Gives the arguments that took their secret. Half are undone at once, since the log has those too."""
    taken, arguments = set(), list(free_text())
    rng.shuffle(arguments)
    for command, parameter in arguments:
        fields = set()
        for values in fillings(command, parameter, desk):
            name = f"{command.name}.{parameter.name}"
            with suppress(Refusal):
                if values.get("field") not in fields:
                    outcome = desk.do(Request(command, values | {parameter.name: secret_for(name)}))
                    taken.add(name)
                    fields.add(values.get("field"))
                    if outcome.drafts and (command.name in ENDINGS or rng.random() < 0.5):
                        desk.do("undo")
        clock.advance(seconds=20)
    return taken


ENDINGS = ("close", "cancel", "standdown", "mayday-over", "released", "exclude", "oos", "unassign", "divert")


def everything_public(desk, tmp_path):
    """Each report's document, with its drawings; a PDF's and a Word file's insides; and every table."""
    for kind, report in REPORTS.items():
        for blank in (False, True)[: 1 + report.has_blank]:
            write_report(kind, desk, out := tmp_path / "report.txt", public=True, blank=blank)
            yield kind, re.sub(r"\d+\.\d{7,}", "", out.read_text(encoding="utf-8"))
    write_report("sitrep", desk, out := tmp_path / "report.pdf", public=True)
    with pypdfium2.PdfDocument(out) as pdf:
        yield "metadata", str(pdf.get_metadata_dict())
    write_report("sitrep", desk, out := tmp_path / "report.docx", public=True)
    with zipfile.ZipFile(out) as file:
        yield "properties", file.read("docProps/core.xml").decode()
    write_export("all", desk, out := tmp_path / "all.json", public=True)
    yield "export", out.read_text(encoding="utf-8")


def on_the_wall(desk):
    wall = WallSummary(desk.board)
    return repr(({**vars(wall), "incidents": (), "storm": ()}, wall.overdue(desk.clock())))


def found_in(outputs, pattern):
    for name, text in outputs:
        text = re.sub(r"[0-9a-f]{12,}(-\w+)?", "", visible(text).casefold())
        yield from (
            (found[0], name, text[max(0, found.start() - 70) : found.end() + 20]) for found in pattern.finditer(text)
        )


@pytest.mark.parametrize(("seed", "policy"), list(enumerate(["storm", "box-alarm", "regional"])))
def test_what_identifies_a_patient_gets_out_by_no_argument_of_any_command(night, clock, tmp_path, seed, policy):
    desk, rng = night(policy), random.Random(seed)
    taken = plant(desk, clock, rng, lambda _: rng.choice(SPELLINGS))
    assert len(taken) > 70
    write_export("log", desk, private := tmp_path / "private.json")
    assert len(list(found_in([("log", private.read_text(encoding="utf-8"))], TRACES))) > 70
    assert list(found_in(everything_public(desk, tmp_path), TRACES)) == []


@pytest.mark.parametrize(("seed", "policy"), list(enumerate(["storm", "box-alarm", "regional"])))
def test_typed_words_get_out_only_where_they_are_meant_to(night, clock, tmp_path, seed, policy):
    desk = night(policy)
    letters = ("".join(each) for each in itertools.product("bcdfghjk", repeat=3))
    marks = {f"{command.name}.{each.name}": f"zq{2 * next(letters)}" for command, each in free_text()}
    taken = plant(desk, clock, random.Random(seed), marks.get)
    assert len(taken) > 70
    private = re.compile("|".join(mark for name, mark in marks.items() if name not in GIVEN))
    names = {mark: name for name, mark in marks.items()}
    outputs = [*everything_public(desk, tmp_path), ("wall", on_the_wall(desk))]
    assert {names[mark]: where for mark, *where in found_in(outputs, private)} == {}


def public_text(desk, tmp_path):
    return " ".join(text for _, text in everything_public(desk, tmp_path))


@pytest.fixture
def as_text(monkeypatch):
    monkeypatch.setitem(writing.WRITERS, ".txt", lambda document, _: repr(document).encode())


@pytest.mark.parametrize(
    "lines",
    [
        ["mci 8 bus crash", "scene 1"],
        ["mci 8 bus crash @ 6173 Vexley Avenue"],
        ["mci 8 bus crash @ 41.01236, -90.99870"],
        ["mci 8 bus crash", "scene 1", "undo"],
        ["mci 8 bus crash", "scene 1", "scene 40.99, -91.0"],
        ["call stroke @ 6173 Vexley Ave", "correct 2 address 5 Elm St"],
        ["call stroke @ 6173 Vexley Ave", "undo"],
        ["call stroke @ 6173 Vexley Ave", "unit E5 engine @ 6173 Vexley Ave", "place 6173 Vexley @ 1"],
    ],
)
def test_a_call_is_withheld_if_a_patient_was_ever_said_to_be_there(desk, run, region, as_text, tmp_path, clock, lines):
    run("call tree down @ 6173 Vexley Ave", "correct 1 coordinates 41.01234, -90.99876", "close 1")
    assert "6173 Vexley Ave" in public_text(desk, tmp_path)
    clock.advance(days=2)
    run(*lines)
    assert list(found_in(everything_public(desk, tmp_path), TRACES)) == []


def test_a_station_that_is_named_for_a_house_is_withheld(open_desk, as_text, tmp_path):
    desk = open_desk(station="6173 Vexley Ave")
    for line in ("unit E5 engine @ 6173 Vexley Ave", "storm on", "channel 312_555_7018", "fallback 2 6173 Vexley Ave"):
        desk.do(line)
    assert list(found_in([*everything_public(desk, tmp_path), ("wall", on_the_wall(desk))], TRACES)) == []


def masked(desk, prose):
    desk.do(f"overview remarks {prose}")
    return public_board(desk.board).op.review.overview["remarks"]


@pytest.fixture
def patients(run, region):
    run("call chest pain @ 61 North Oak Street ; PT IS JOSÉ O'BRANNIGAN", "correct 1 caller Rose Long")
    run("correct 1 phone 312-555-7018", "correct 1 caller unknown", "correct 1 address 12 5th Ave")
    run(
        "call wires down @ 20 Pine St ; ask for maria kowalczyk, the generator is running",
        "call fall @ Elm St & Ash Rd",
    )
    run("spoc Chief Okafor", "note 2 Chief Okafor says the road is blocked", "priority 2 medium")
    run("mci 8 bus crash @ 40.99, -91.0", "patient minor AB-1234 ; Will Nguyen, ring 555 0199")


@pytest.mark.parametrize(
    "secret",
    [
        *("61 N. Oak St", "61 oak", "sixty-one North Oak Street", "Oak Street 61", "twelve Fifth Avenue", "12 5th"),
        *("Ash Road and Elm", "Jose", "O’Brannigan", "obrannigan", "Brannigan", "Rose", "rose long", "Kowalcyk"),
        *("MariaKowalczyk", "Kowalczyks", "Ko\u200bwalczyk", "Will Nguyen", "will nguyen", "ab 1234", "312_555_7018"),
        *("312 x 555 x 7018", "555,7018", "five five five seven oh one eight", "３１２５５５７０１８", "5550199"),
        *("41.0123 N 90.9987 W", "41°0'44\"N", "77 Unheard Rd"),
    ],
)
def test_prose_loses_a_secret_however_it_is_spelled(desk, patients, secret):
    assert masked(desk, f"We went by {secret} at once") == "We went by (withheld) at once"


def test_prose_keeps_what_identifies_nobody(desk, patients):
    prose = (
        "Chief Okafor will review the long wait at 20 Pine St. The generator was running and the road was blocked. "
        "12 calls took place by 14:05 on 2026-06-01; 61 of 1,250 went to Cinder Valley Hospital on 154.280."
    )
    assert masked(desk, prose) == prose


@pytest.mark.parametrize("arguments", [["report", "aar", "aar.pdf"], ["export", "log", "log.csv"]])
def test_the_command_line_shows_the_prose_that_went_out(desk, run, patients, capsys, tmp_path, arguments):
    run("overview scope An earlier draft", "overview scope Mrs Kowalczyk waited", "rate dispatch S ; Slow at first")
    verb, kind, name = arguments
    assert main([verb, kind, str(desk.path), "-o", str(tmp_path / name), "--public"]) == 0
    said = capsys.readouterr().out
    assert "go out as shown" in said and "Mrs (withheld) waited" in said and "Slow at first" in said
    assert ("An earlier draft" in said) is (kind == "log")
