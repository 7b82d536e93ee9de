import subprocess
import sys

from PySide6.QtGui import QAction

from stormdesk.app import lifecycle
from stormdesk.commands import COMMANDS
from stormdesk.commands.help import ROLES
from stormdesk.commands.keys import WINDOW_KEYS
from stormdesk.ui.help.dialog import HelpDialog
from stormdesk.ui.help.menu_items import menu_items


def reads(dialog):
    return " ".join(dialog.text.toPlainText().split())


def test_help_opens_on_the_first_five_minutes_of_each_role(user, window):
    user.press("F1")
    words = reads(user.dialog())
    assert len(ROLES) == 3 and all(role in words for role in ROLES)
    assert "Call > New call Ctrl+N" in words and "View > Wall display" in words


def test_help_lists_the_commands_that_the_policy_uses_and_no_others(user, window):
    user.menu("Help", "Commands")
    words, policy = reads(user.dialog()), window.session.op.policy
    assert all(f"{each.usage} " in words and each.help in words for each in COMMANDS.values() if each.offered(policy))
    assert COMMANDS["retone"].help not in words


def test_a_search_finds_a_switched_off_command_and_says_that_it_is(user, window):
    user.press("F1")
    dialog = user.dialog()
    user.type("retone")
    assert reads(dialog).startswith("Not used under this agency's policy retone CALL")
    lifecycle.configure(window.session.desk, policy="regional")
    window.services.help_menu.show_help("Commands")
    user.type("retone")
    assert window.findChildren(HelpDialog) == [dialog] and "Fireground > Alarm > Tone again" in reads(dialog)


def test_a_search_narrows_help_and_what_is_typed_stays_text(user, window):
    user.press("F1")
    dialog = user.dialog()
    user.type("WIRES call")
    assert COMMANDS["call"].help in reads(dialog) and COMMANDS["beds"].help not in reads(dialog)
    user.type(" <b>x")
    assert "Nothing in help matches “WIRES call <b>x”" in reads(dialog)


def test_help_is_scrolled_and_turned_from_the_keyboard(user, window):
    user.menu("Help", "Commands")
    dialog = user.dialog()
    user.press("PgDown")
    assert dialog.text.verticalScrollBar().value() > 0
    user.press("Shift+Tab", "Return")
    assert "not a certified CAD" in reads(dialog)


def test_the_keys_are_those_that_the_menus_bind(user, window):
    next(each for each in window.findChildren(QAction) if each.text() == "Quit").setShortcut("Ctrl+Alt+9")
    user.menu("Help", "Keys")
    words = reads(user.dialog())
    keys = [each.shortcut().toString() for each in window.findChildren(QAction) if not each.shortcut().isEmpty()]
    assert "Ctrl+Alt+9 Quit" in words and all(f" {key} " in words for key in keys)
    assert len(keys) == len(set(keys))


def test_every_key_on_the_card_is_bound_to_what_the_card_says(window):
    assert WINDOW_KEYS.items() <= {each.path[-1]: each.key for each in menu_items(window.menuBar())}.items()


def test_about_gives_the_version_and_the_limit(user):
    user.menu("Help", "About")
    words = reads(user.dialog())
    assert words.split()[1][0].isdigit() and "supports a dispatcher's decisions. It is not a certified CAD" in words


def test_the_card_is_previewed_saved_and_printed_from_the_help_menu(user, qtbot, tmp_path, words_of, printer):
    user.menu("Help", "Quick card")
    dialog = user.dialog()
    assert dialog.pages.sizes == [(612, 792)]
    dialog.save(tmp_path / "card.pdf")
    assert "assign E1 1" in words_of(tmp_path / "card.pdf")
    user.print(dialog)
    assert "1 page sent" in dialog.state.words


def test_help_the_card_and_the_wall_are_not_imported_at_launch():
    code = "import sys, stormdesk.ui.shell.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "stormdesk.ui.shell.window" in loaded
    assert not [each for each in loaded if each.endswith((".help.dialog", ".wall", ".quick_card", ".card_dialog"))]
