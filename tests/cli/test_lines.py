"""The lines that `stormdesk do` skips."""

import io

from stormdesk.cli.main import main


def test_a_comment_that_may_be_news_of_a_call_is_skipped_but_pointed_out(tmp_path, monkeypatch, capsys):
    path = str(tmp_path / "storm.stormdesk")
    assert main(["new", path, "--zone", "America/Chicago"]) == 0
    capsys.readouterr()
    script = b"#1 take the calls\ncall car in water @ 12 Oak St\n# 1 more\n#7 no such call\n#1 driver is on the roof\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(script)))
    assert main(["do", path]) == 0
    printed = capsys.readouterr()
    assert len(printed.out.splitlines()) == 1
    assert printed.err.splitlines() == [
        'warning: "#1 driver is on the roof" was skipped as a comment. If it is about call 1, leave out the #.'
    ]
