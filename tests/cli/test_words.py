import subprocess
import sys

import pytest

from stormdesk.cli.main import WORDS, main


@pytest.mark.parametrize("word", [word.name for word in WORDS])
def test_every_word_declares_its_arguments(word, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([word, "--help"])
    assert stopped.value.code == 0
    assert capsys.readouterr().out.startswith(f"usage: stormdesk {word} ")


@pytest.mark.parametrize("arguments", [["--help"], ["--help", "show"], ["shwo"], ["shwo", "show"]])
def test_help_and_an_unknown_word_list_every_word(arguments, capsys):
    with pytest.raises(SystemExit):
        main(arguments)
    printed = "".join(capsys.readouterr())
    assert [word.name for word in WORDS if word.name not in printed] == []


def test_opening_a_file_imports_no_other_word():
    script = (
        "import sys; from stormdesk.cli import main, window;"
        "window.open_window = lambda args: print(*sorted(name for name in sys.modules if 'stormdesk.' in name));"
        "main.main(['storm.stormdesk'])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    imported = [name.removeprefix("stormdesk.") for name in done.stdout.split()]
    assert imported == ["cli", "cli.display", "cli.encoding", "cli.main", "cli.window", "model", "model.errors"]
