"""The fixed interface, through real processes."""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

from stormdesk.desk import Desk
from stormdesk.storage.journal.verify import verify

ROOT = Path(__file__).parents[2]
PROGRAM = (sys.executable, "-m", "stormdesk")


def stormdesk(*arguments, typed=b"", **environment):
    without_display = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    data = typed.encode() if isinstance(typed, str) else typed
    command = [*PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, input=data, capture_output=True, cwd=ROOT, env=without_display | environment)
    assert b"Traceback" not in done.stderr
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.fixture
def file(desk):
    return desk.path


def shown(what, file, *more):
    code, out, _ = stormdesk("show", what, file, "--json", *more)
    assert code == 0
    return json.loads(out)


def test_do_answers_each_line_goes_on_after_an_error_and_then_exits_1(file):
    code, out, _ = stormdesk("do", file, typed="unit E1 engine\nassign E1 1\n\ncall wires down @ 12 Oak St\n")
    assert (code, [line.split()[0] for line in out.splitlines()]) == (1, ["ok", "error:", "ok"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_do_reads_what_windows_editors_save(file, encoding):
    assert stormdesk("do", file, typed="call tree down @ 5 Cañada Rd\r\n".encode(encoding))[0] == 0
    assert shown("calls", file)[0]["address"] == "5 Cañada Rd"


def test_show_gives_the_fixed_shapes_now_and_as_of_a_time(file, run):
    run("unit E1 engine", "[1300] call wires down @ 12 Oak St ; low", "[1301] assign E1 1", "[1302] E1 enroute")
    run("[1305] E1 onscene", "[1306] call chest pain @ 12 Oak Street", "[1307] assign E1 2")
    waiting, working = shown("calls", file)
    assert waiting.items() >= {"number": "2", "priority": "high", "possible_repeat_of": ["1"], "cad_id": None}.items()
    assert (working["status"], working["notes"], working["received"]) == (
        "active",
        ["low"],
        "2026-06-01T13:00:00-05:00",
    )
    assert list(working["assignments"][0]) == ["unit", "dispatched", "enroute", "onscene", "cleared"]
    unit = {"name": "E1", "type": "engine", "status": "onscene", "call": "1", "queue": ["2"]}
    assert shown("units", file)[0].items() >= unit.items()
    assert [each["rule"] for each in shown("due", file, "--at", "2026-06-01 13:10")] == ["high-waiting", "notify"]
    assert shown("stats", file)["travel"] == {"n": 1, "p50": 180, "p90": 180, "excluded": 0}
    assert shown("log", file, "--at", "2026-06-01 13:01")[-1]["text"] == "E1 dispatched to call 1"


@pytest.mark.parametrize("what", ["calls", "units", "due", "stats", "log"])
def test_show_prints_text_that_imported_control_codes_cannot_steer(file, run, what):
    run("unit E1", "call chest pain\x85\x9b2J @ 1 Oak St")
    code, out, _ = stormdesk("show", what, file)
    assert code == 0 and out.strip() and "\x9b" not in out


def test_triage_answers_in_input_order():
    code, out, _ = stormdesk("triage", "--json", typed="lock out\nchest pain\nzzqx\n")
    assert (code, [each["priority"] for each in json.loads(out)]) == (0, ["low", "high", "untriaged"])


def test_a_refusal_exits_1_and_wrong_usage_2(tmp_path):
    code, out, err = stormdesk("show", "calls", tmp_path / "none.stormdesk")
    assert (code, out) == (1, "") and "does not exist" in err
    assert stormdesk("show", "tides", "x")[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_new_import_watch_report_and_verify_work_together(tmp_path):
    file, export = tmp_path / "a b.stormdesk", tmp_path / "export.csv"
    export.write_text("id,received,nature,address\nF1,2026-06-01 13:00,Tree down,1 Oak St\n")
    assert stormdesk("new", file, "--name", "North/South", "--zone", "Europe/Dublin")[0] == 0
    assert json.loads(stormdesk("import", "calls", file, export, "--json")[1])["added"] == 1
    export.write_text("id,received,nature,address\nF2,2026-06-01 13:05,Tree down,2 Elm St\n")
    assert stormdesk("watch", file, export, "--once")[:2] == (0, f"1 new call{os.linesep}")
    assert stormdesk("report", "worksheet", file, "-o", tmp_path / "w.pdf")[0] == 0
    assert (tmp_path / "w.pdf").read_bytes().startswith(b"%PDF")
    assert stormdesk("verify", file)[0] == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_demo_writes_its_reports_and_the_window_says_why_not():
    code, out, _ = stormdesk("demo")
    written = [Path(line.removeprefix("Wrote ")) for line in out.splitlines() if line.startswith("Wrote ")]
    assert code == 0 and len(written) > 2 and all(path.is_file() for path in written)
    code, _, err = stormdesk()
    assert code == 1 and "no display" in err


def test_killing_do_at_random_moments_loses_no_acknowledged_command(file, tmp_path):
    pick, acknowledged = random.Random(2), set()
    for attempt in range(int(os.environ.get("STORMDESK_KILLS", 8))):
        addresses = [f"{n} Attempt{attempt} Rd" for n in range(5000)]
        (lines := tmp_path / "lines.txt").write_text("".join(f"call tree down @ {each} ; seen\n" for each in addresses))
        with (
            lines.open() as typed,
            subprocess.Popen([*PROGRAM, "do", file], stdin=typed, stdout=subprocess.PIPE, cwd=ROOT) as process,
        ):
            answers = [process.stdout.readline() for _ in range(pick.randint(1, 20))]
            time.sleep(pick.random() / 100)
            process.kill()
            answers += process.stdout.readlines()
        assert all(answer.startswith(b"ok") for answer in answers) and len(answers) < len(addresses)
        acknowledged.update(addresses[: len(answers)])
        assert not verify(file).faults
        with Desk(file) as desk:
            assert acknowledged <= {call.address for call in desk.op.calls.values()}
            assert all(call.notes for call in desk.op.calls.values()), "an action was half written"
