import json
import zipfile
from typing import Annotated

import msgspec
import pytest

from stormdesk.app import drill as demo
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.app.reporting import writing
from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.importers.tables.files import read_table
from stormdesk.model.calls.facts import CallFact
from stormdesk.model.errors import Refusal
from stormdesk.model.journal_facts import Logged
from stormdesk.model.policy.facts import CallTypesSet, OwnType
from stormdesk.model.publicity import Public
from stormdesk.model.review.facts import FindingJudged, FindingState, Stated
from stormdesk.reports.kinds import REPORTS, TABLES
from stormdesk.rules.review.compliance import every_duty
from stormdesk.rules.review.night import Night
from stormdesk.views.redaction.board import public_board
from stormdesk.views.redaction.patients import may_have_a_patient
from stormdesk.views.redaction.rules import RULES, public
from stormdesk.views.redaction.wording import street_address, without_phones

# Every private word begins with zq, every phone number has 555, and every patient's place has 41.0123.
NIGHT = """
storm on | spoc Chief 1 312-555-0101 | unit E1 engine | unit E2 engine | unit T1 truck | unit A1 ambulance
contact County roads @ 312 555 0102 ; roads ; ask zqbob | log zqremark
call chest pain zqjane 555-0103 @ 61 Zqfox Way ; zqnote has a knife | correct 1 caller zqcaller
correct 1 phone 5550104
correct 1 coordinates 41.01234, -90.99876 | correct 1 address 63 Zqfox Way | correct 1 nature stroke zqjohn
assign A1 1 | A1 enroute | intake 1 zqanswer | A1 onscene | run 1 zq123
call tree down @ 63 Zqfox Way | same 2 1
call wires down zqsmith @ Mrs Zqsmith 12 Oak St, ring 312.555.0105 ; zqdog arcing | hold 3 power company zqhold
priority 3 low ; zqreason | note 3 zqundone | undo | reopen 3 zqreopen | notified 3 electric ; zqeta
call zqunknown @ 5 Zqelm St | teach 4 low | cancel 4 zqcancel | call zqagain @ 5 Zqelm St | cancel 5 zqcancel
call house fire @ 9 Zqash Rd ; one burn victim zqvictim | assign E1 6 | assign T1 6 | E1 enroute | safety 6 zqsafety
E1 onscene | sizeup 6 zqsize | command 6 Zqash | working 6 zqwork | progress 6 zqprogress | cross 6 Zqcross
staging 6 Zqlot ; zqsuper | medevac 6 zqbird @ zqfield ; zqsoon | urgent 6 zqurgent | info 6 zqinfo
mayday E1 zqlost | mayday identification zqfirefighter | mayday ack | mayday done | E1 par zqpar | mayday over
call CO alarm @ 7 Zqco Ct | call domestic @ 8 Zqdom Ct | close 8 zqoutcome | E2 oos zqsick | E2 available
call lock out @ 3 Zqgone St | undo
call car crash @ Zqa St & Zqb St | correct 10 coordinates $road | road close 10 ; zqroad
escalate 10 12 ; zqjudge | incident hazards zqhazard | incident area zqarea | incident nature crash of zqdriver
count 2 3 5 | reached ; zqnurse | tried ; zqtried | beds 1 4 6 @ Cinder Valley ; zqsource | update zqupdate
patient delayed ZQTAG child ; zqfracture | amend ZQTAG note zqamend | send ZQTAG @ Cinder Valley ; zqcar ; zqairway
patient minor ZQTWO | released ZQTWO zqrefused | request a bed for zqpatient @ zqhome | resource R1 confirmed zqok
call mulch fire @ 20 Pine St ; spreading to the house zqn | assign E2 11 | E2 enroute | note 11 live wires, zqgun gun
fallback 2 Zoo St | call water in basement @ 4 Zoo St ; resident on dialysis
"""


@pytest.fixture(params=["storm", "box-alarm", "regional"])
def marked(request, open_desk, clock):
    desk = open_desk(policy=request.param)
    demo.load_region(desk)
    lat, lon = desk.board.router.required_roads().lines[5].points[0]
    for line in NIGHT.replace("$road", f"{lat}, {lon}").replace("\n", "|").strip("|").split("|"):
        try:
            desk.do(line.strip())
            if "zqundone" not in line and "Zqgone" not in line:
                desk.do("done")
        except Refusal as refusal:
            assert "Nothing is waiting" in str(refusal) or request.param != "storm" or "intake" in line, line
        clock.advance(seconds=70)
    desk.write(lambda ctx: ctx.outcome("", Stated("contact", "Chief Okafor, (312) 555-0106, by 2026-07-01")))
    for draft in Night(desk.board).drafts:
        evidence = tuple(each.text for each in draft.evidence)
        judged = FindingJudged(draft.key, FindingState.ACCEPTED, draft.text, draft.good, draft.capability, evidence)
        desk.write(lambda ctx, judged=judged: ctx.outcome("", judged))
    return desk


def leaks(text):
    text = text.lower()
    marks = ("zq", "555-01", "555 01", "555.01", "55501", "41.0123", "4 zoo")
    return [text[max(0, at - 60) : at + 40] for mark in marks if (at := text.find(mark)) >= 0]


def judged(board, now):
    duties = sorted((d.key, d.due, str(d.met), str(d.lapsed)) for d in every_duty(board, now))
    calls = {
        c.number: (c.received, c.priority, c.status, c.phases, len(c.assignments)) for c in board.op.calls.values()
    }
    findings = [(f.key, f.text, f.gravity, f.state, f.stale, len(f.evidence)) for f in Night(board).findings]
    rings = [[(r.hospital.id, r.ring) for r in s.outlook.rings] for s in board.casualties.situations.values()]
    tallies = {each.key: each.counts for each in Night(board).compliance}
    return duties, tallies, calls, findings, rings


def assert_judged_alike(desk):
    for private, shown in zip(
        judged(desk.board, desk.clock()), judged(public_board(desk.board), desk.clock()), strict=True
    ):
        assert shown == private


def test_no_private_word_is_in_the_public_operation(marked):
    op = public_board(marked.board).op
    assert not leaks(msgspec.json.encode(op.ledger.entries).decode())
    assert op.numbered("3")[0].address == "12 Oak St"
    assert op.review.overview["contact"] == "Chief Okafor, (withheld), by 2026-07-01"


@pytest.mark.parametrize("marked", ["box-alarm"], indirect=True)
@pytest.mark.parametrize("kind", REPORTS)
def test_no_private_word_is_in_a_public_report(marked, printed, kind):
    for blank in (False, True)[: 1 + REPORTS[kind].has_blank]:
        assert not leaks(printed(kind, marked, public=True, blank=blank).text)


@pytest.mark.parametrize("marked", ["regional"], indirect=True)
def test_no_private_word_is_in_a_public_export(marked, tmp_path):
    write_export("all", marked, out := tmp_path / "all.json")
    assert len(leaks(out.read_text(encoding="utf-8"))) > 4
    for name in ("all.json", *(f"{kind}.csv" for kind in TABLES)):
        write_export(name.partition(".")[0], marked, out := tmp_path / name, public=True)
        assert not leaks(out.read_text(encoding="utf-8"))
    write_export("all", marked, out := tmp_path / "all.xlsx", public=True)
    with zipfile.ZipFile(out) as book:
        assert not leaks(" ".join(book.read(name).decode() for name in book.namelist() if "theme" not in name))
    calls = json.loads((tmp_path / "all.json").read_bytes())["calls"]
    assert not {call["stormdesk_id"] for call in calls} & marked.op.calls.keys()


def test_times_duties_and_findings_are_the_same_in_public(marked):
    assert_judged_alike(marked)


def test_the_drill_is_judged_the_same_in_public(drill):
    assert_judged_alike(drill)


@pytest.mark.parametrize("policy", ["box-alarm", "regional"])
def test_real_exports_are_judged_the_same_in_public(open_desk, samples, policy):
    desk = open_desk(policy=policy)
    source = Source("calls", read_table(samples / "calls" / "san-mateo-windstorm.csv"))
    import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))
    assert_judged_alike(desk)


def test_every_decision_that_a_field_can_declare_has_a_rule():
    assert RULES.keys() == set(Public)


def test_a_field_with_no_decision_never_goes_out():
    class Later(Logged, frozen=True):
        witness: str = ""

    with pytest.raises(TypeError, match=r"Later\.witness"):
        public(Later("a", "zq"), None)


def test_a_new_kind_is_redacted_as_its_fields_declare():
    class Later(Logged, frozen=True):
        witness: Annotated[str, Public.OMITTED]
        others: Annotated[tuple[str, ...], Public.WITHHELD] = ()
        count: Annotated[int, Public.AS_IS] = 0
        age: Annotated[int | None, Public.OMITTED] = None

    assert public(Later("a", "zq", ("zq",), 2, 84), None) == Later("(withheld)", "", ("(withheld)",), 2, None)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("12 Oak St", "12 Oak St"),
        ("Jane Doe, 12 N Oak St Apt 4", "12 N Oak St"),
        ("12 Oak St Jane Doe 555-0100", "12 Oak St"),
        ("Millrace Rd / Tamarack Ave", "Millrace Rd & Tamarack Ave"),
        ("Highway 9 & Quarry Rd", "Highway 9 & Quarry Rd"),
        ("100 Block of 5TH AVE", "100 Block of 5TH AVE"),
        ("Smith residence Oak St", ""),
        ("behind Jane Doe's barn", ""),
    ],
)
def test_an_address_keeps_only_its_street(typed, shown):
    assert street_address(typed) == shown


@pytest.mark.parametrize("phone", ["555-0100", "(312) 555 0100", "+44 20 7946 0000", "312/555-0100", "3125550100"])
def test_phone_numbers_are_known_in_their_usual_forms(phone):
    assert without_phones(f"ring {phone} now") == "ring (withheld) now"


def test_a_call_type_named_with_a_phone_number_does_not_stop_a_public_copy(desk):
    own_type = OwnType("Gas company 312 555 0100", like="gas-leak", phrases=("meter hissing",))
    desk.write(lambda ctx: ctx.outcome("", CallTypesSet((own_type,))))
    assert not leaks(msgspec.json.encode(public_board(desk.board).op.ledger.entries).decode())


def test_a_new_kinds_words_can_tell_of_a_patient(desk, run, call):
    class Overheard(CallFact, frozen=True):
        remark: Annotated[str, Public.WITHHELD]

    run("call tree down @ 1 Oak St")
    assert not may_have_a_patient(call(1), desk.board)
    last = desk.op.ledger.entries[-1]
    overheard = Overheard(call(1).id, "a man is injured")
    desk.op.add([msgspec.structs.replace(last, writer="other", clock=last.clock + 1, fact=overheard, digest=1)])
    assert may_have_a_patient(call(1), desk.board)


def test_a_public_pre_plan_is_not_drawn_around_a_patient(desk, run, printed):
    run("call chest pain @ 1 Oak St", "correct 1 coordinates 41.01234, -90.99876")
    with pytest.raises(Refusal, match="call with a patient"):
        printed("notifications", blank=True, scene="1", public=True)


@pytest.mark.parametrize("kind", REPORTS)
@pytest.mark.parametrize("is_public", [False, True])
def test_every_report_is_stamped(desk, crash, tmp_path, monkeypatch, kind, is_public):
    monkeypatch.setitem(writing.WRITERS, ".txt", lambda document, _: document.stamp.encode())
    write_report(kind, desk, out := tmp_path / "stamp.txt", public=is_public)
    stamp = out.read_text(encoding="utf-8")
    assert f"America/Chicago · Journal digest {len(desk.op.ledger.entries)}-" in stamp and len(stamp) < 130
    assert ("Public version" in stamp) is is_public


def test_the_authors_words_lose_what_the_journal_knows_to_be_private_and_keep_their_figures(desk, run, region):
    run("call chest pain @ 77 Garnet St", "correct 1 caller Long Zqname", "correct 1 phone 5550104")
    run("mci 8 bus crash @ 40.99, -91.0", "patient minor ZQ7", "fallback 2 77 Garnet St")
    kept = "A long wait. Budget 2026-2027, NFPA 1710-2020, cost 1250000"
    run(f"finding safety {kept}: at 77 garnet st, Mr Zqname (5550104, 555-0199) and zq7")
    shown = public_board(desk.board).op
    [text] = [each.text for each in shown.review.findings.values()]
    assert text == f"{kept}: at (withheld), Mr (withheld) ((withheld), (withheld)) and (withheld)".replace("((", "(")
    assert "Garnet" not in shown.posture.fallbacks[0].label
