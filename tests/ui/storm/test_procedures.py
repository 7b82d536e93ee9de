import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLineEdit

from stormdesk.app.lifecycle import configure
from stormdesk.model.marks.facts import MarkKind
from stormdesk.ui.help.dialog import HelpDialog
from tests.ui.conftest import settle

ROSTER = [f"unit {name}" for name in ("E1", "E2", "E3", "E4", "T1", "T2", "C1", "A1")]


@pytest.fixture
def preset():
    return "box-alarm"


@pytest.fixture
def window(open_window, preset):
    window = open_window(policy=preset)
    for line in ROSTER:
        window.session.do(line)
    return window


@pytest.fixture
def wait(window, clock):
    def passes(**span):
        clock.advance(**span)
        window.session.tick()
        QApplication.processEvents()

    return passes


@pytest.fixture
def fire(user):
    user.enter("call house fire @ 12 Oak St", "dispatch 1", "E1 onscene", "E2 onscene", "T1 enroute")


def follow(text, words):
    """Click the first link in some rich text that has these words."""
    address = text.document().find(words).charFormat().anchorHref()
    assert address
    text.anchorClicked.emit(QUrl(address))


def buttons(window):
    return {each.accessibleName() for each in window.findChildren(QAbstractButton) if each.isVisible()}


def test_one_click_sends_the_box_and_puts_its_script_in_hand(user, window, shown):
    user.enter("call house fire @ 12 Oak St")
    assert "Recommended E1, E2, T1" in window.side.panel.text.toPlainText()
    user.click("Send E1 +2")
    assert [each.unit for each in shown(1).working] == ["E1", "E2", "T1"]
    user.click("Copy")
    assert QGuiApplication.clipboard().text().startswith("[Tones] Engine 1, Engine 2, Truck 1, 12 Oak St")
    user.press("F10")
    assert not any("Read the dispatch" in row for row in user.reads(window.due.duties))


def test_a_silent_unit_is_backed_up_in_one_key(user, window, shown, wait):
    user.enter("call FD MULCH FIRE @ 12 Oak St", "dispatch 1")
    wait(minutes=6)
    user.press("F10")
    assert [each.unit for each in shown(1).working] == ["E1", "E2"]


def test_three_clicks_on_no_answer_ask_for_police(user, window, fire, wait):
    user.click("Upgrade")
    wait(minutes=15)
    user.pick(window.due.duties, "Time check")
    assert "15 minutes" in window.due.script.words
    for _ in range(3):
        user.pick(window.due.duties, "Time check")
        user.click("No answer")
    assert "Send police to call 1" in user.reads(window.due.duties)[0]


def test_a_checklist_has_a_field_for_each_question_still_open(user, window, shown):
    user.enter("call hazmat @ 1 Depot St")
    user.pick(window.due.duties, "Ask the caller")
    user.click("Answers: call 1")
    user.fill("What number can we call back?", "555-0100")
    user.fill("What is the material: its spelling, or UN number?", "UN 1017; chlorine")
    user.press("Return")
    assert shown(1).phone == "555-0100"
    assert "UN 1017; chlorine" in window.side.panel.text.toPlainText()


def test_a_refusal_opens_the_form_with_a_place_for_the_reason(user, window, shown, fire):
    user.click("More for the call")
    user.choose("Take E2 off it")
    assert len(shown(1).working) == 3
    user.fill("Reason to override", "its pump has failed")
    user.press("Return")
    assert [each.unit for each in shown(1).working] == ["E1", "T1"]
    assert "its pump has failed" in window.side.panel.text.toPlainText()


def test_the_panel_shows_the_scene(user, window, fire):
    user.enter("sizeup 1 <b>two floors", "progress 1 one line", "ops 1 3", "staging 1 the school ; E4")
    user.enter("jurisdiction 1 County Fire", "safety 1 roof is sagging")
    user.click("Milestone", window.side)
    user.choose("Primary search")
    text = window.side.panel.text.toPlainText()
    for words in ("<b>two floors", "Progress report 1: one line", "Ops 3", "level 2 staging at the school (E4)"):
        assert words in text
    assert "County Fire" in text and "Primary search complete" in text and "tell E1, E2, T1" in text


def test_the_status_line_shows_what_is_in_force_and_lifts_it(user, window, shown):
    user.enter("fallback 2", "standby", "call wires down @ 1 Elm St")
    assert window.strip.orders.text().startswith("Fallback 2 · Standby") and shown(1).status == "held"
    user.click(window.strip.orders.text())
    user.choose("Lift Fallback 2")
    assert shown(1).status == "stacked" and window.strip.orders.text().startswith("Standby")


@pytest.mark.parametrize("preset", ["storm"])
class TestOnTheStormPreset:
    def test_nothing_new_is_in_sight_until_it_applies(self, user, window):
        user.enter("call fire alarm @ 1 Elm St", "assign E1 1", "E1 onscene")
        assert not buttons(window) & {"Upgrade", "Milestone", "Copy", "Mute", "Mayday over"}
        assert user.reads(window.due.duties) == [] and not window.strip.orders.isVisible()
        user.enter("working 1")
        assert {"Under control", "Milestone"} <= buttons(window)

    def test_a_utility_is_told_of_all_its_calls_in_one_click(self, user, window, elsewhere):
        elsewhere(*(f"call wires down @ {n} Elm St" for n in range(1, 41)), "call gas leak outside @ 5 Oak St")
        assert len(user.reads(window.due.duties)) == 2
        user.pick(window.due.duties, "electric")
        assert "40 Elm St" in window.due.script.words
        elsewhere("call wires down @ 7 Late Rd")
        user.click("Told: all 40")
        assert [each.split(" · ")[0][-18:] for each in user.reads(window.due.duties)] == [
            "utility of call 41",
            "utility of call 42",
        ]

    def test_snoozing_one_utility_leaves_the_other(self, user, window, elsewhere, wait):
        elsewhere("call wires down @ 1 Elm St", "call wires down @ 9 Ash St", "call gas leak outside @ 5 Oak St")
        user.pick(window.due.duties, "electric")
        user.click("Snooze 10 min")
        assert len(user.reads(window.due.duties)) == 1
        wait(minutes=10)
        assert len(user.reads(window.due.duties)) == 2

    def test_an_overdue_life_safety_duty_sounds_each_minute_until_muted(self, user, window, wait):
        sounds = []
        window.due.sounder.sounded.connect(lambda: sounds.append(1))
        user.enter("call wires down @ 2 Elm St")
        wait(hours=1)
        user.enter("call chest pain @ 1 Elm St")
        assert not sounds
        for seconds, count in ((10, 1), (59, 1), (1, 2)):
            wait(seconds=seconds)
            assert len(sounds) == count
        user.click("Mute")
        wait(minutes=5)
        assert len(sounds) == 2 and "Muted" in buttons(window)

    def test_the_policy_is_changed_in_the_set_up_window(self, user, window):
        user.menu("Set-up", "Set-up")
        setup = user.dialog()
        setup.page("agency").form.inputs["policy"].setCurrentText("regional")
        user.click("Save", setup.page("agency"))
        assert window.session.op.policy.name == "regional"


@pytest.mark.parametrize("preset", ["storm", "box-alarm", "regional"])
def test_one_key_declares_a_mayday_and_half_typed_text_survives(user, window):
    user.click("New call")
    user.type("tree on ho")
    user.press("F2")
    user.type("assign E1")
    user.press("F12", "F12")
    [mayday] = window.session.op.maydays_in_force()
    assert window.mayday.isVisible() and user.reads(window.due.duties)[0].startswith("! · MAYDAY")
    user.enter("second floor")
    assert window.session.op.maydays[mayday.id].details["location"] == "second floor"
    assert window.bar.line.text() == "assign E1" and window.side.drafts()[0].values["nature"] == "tree on ho"


def test_the_mayday_key_works_from_a_dialog_which_comes_back_afterward(user, window):
    user.press("F1")
    dialog = user.dialog()
    user.press("F12")
    assert isinstance(dialog, HelpDialog) and not dialog.isVisible() and window.mayday.isVisible()
    user.click("Mayday over…")
    user.press("Return")
    assert [each for each in window.findChildren(QDialog) if each.isVisible()] == [dialog]


def test_a_mayday_stays_above_every_view_with_its_clock_checklist_and_roll(user, window, fire, wait, shown):
    user.click("MAYDAY")
    band = window.mayday.panel
    assert band.script.words == ""
    wait(seconds=75)
    for view in window.views.names:
        window.views.turn_to(view)
        assert band.isVisible() and band.clock.text() == "MAYDAY   1 min 15 s"
    user.click("Command acknowledged")
    assert "clear the air" in band.script.words
    user.press("F10", "F10", "F10")
    assert window.session.board.suggestions.response(shown(1)).unmet.count("ALS") == 1
    assert "Roll: 3 to account for" in band.roll.toPlainText()
    follow(band.roll, "accounted for")
    follow(band.roll, "missing")
    assert "Roll: 2 to account for" in band.roll.toPlainText() and "E2 MISSING" in band.roll.toPlainText()
    user.press(*["F10"] * 6)
    assert "Roll: 2 to account for" in band.roll.toPlainText()


def test_a_detail_being_typed_is_kept_when_the_window_closes(user, window, open_desk):
    user.press("F12")
    user.type("basement")
    window.close()
    [mayday] = open_desk().op.maydays_in_force()
    assert mayday.details["location"] == "basement"


def test_a_mayday_from_another_station_shows_and_sounds_but_takes_no_keys(user, window, elsewhere):
    sounds = []
    window.due.sounder.sounded.connect(lambda: sounds.append(1))
    user.type("call wir")
    elsewhere("mayday")
    elsewhere("mayday problem trapped")
    user.type("es")
    assert window.bar.line.text() == "call wires" and len(sounds) == 1
    assert "trapped" in [each.text() for each in window.mayday.findChildren(QLineEdit)]


def test_the_key_deals_with_the_highlighted_duty_even_in_a_mayday(user, window, fire):
    user.enter("E2 lost", "mayday", "mayday ack")
    user.pick(window.due.duties, "Send police")
    user.press("F10")
    assert not any("Send police" in row for row in user.reads(window.due.duties))
    assert "Sound the alert tone" in user.reads(window.due.duties)[0]


def test_a_second_maydays_details_begin_with_its_location(user, window):
    user.press("F12")
    user.enter("floor 2", "E1")
    user.click("Another")
    user.enter("basement")
    assert [each.details["location"] for each in window.session.op.maydays.values()] == ["floor 2", "basement"]


def test_on_the_smallest_window_the_board_does_not_cover_the_mayday(user, window):
    window.resize(960, 560)
    user.press("F12")
    assert window.mayday.geometry().bottom() < window.views.geometry().top()


def in_hand(window):
    """The highlighted duty's row, having checked that all of it can be seen."""
    settle()
    duties = window.due.duties
    assert duties.viewport().rect().contains(duties.visualRect(duties.currentIndex()))
    return duties.currentIndex().data()


def test_the_key_reads_out_all_that_is_unsaid_and_then_offers_mutual_aid(user, window, shown, wait):
    user.enter("call structure fire @ 200 Main St ; dog in yard", "dispatch 1", "E1 onscene", "working 1")
    wait(seconds=5)
    user.enter("dispatch 1", "unit T3", "alarm 1", "dispatch 1")
    for words in ("Read the dispatch", "SAFETY", "Announce the 2nd alarm"):
        assert words in in_hand(window)
        user.press("F10")
        wait(seconds=4)
    assert "still needs 1 RIT, 1 engine" in in_hand(window) and "Mutual aid: call 1" in buttons(window)
    user.press("F10", "Space", "F10")
    assert not shown(1).marks.of(MarkKind.MUTUAL_AID)
    user.enter("Oakton")
    assert shown(1).marks.text(MarkKind.MUTUAL_AID) == "Oakton"


def test_the_duty_in_hand_is_in_sight_under_what_is_more_urgent(user, window, elsewhere):
    window.resize(960, 560)
    natures = ("chest pain", "chest pain", "chest pain", "qq", "qq", "qq")
    elsewhere(*(f"call {nature} @ {n} Elm St" for n, nature in enumerate(natures, 1)))
    user.enter("call FD MULCH FIRE @ 12 Oak St", "dispatch 7")
    assert "Read the dispatch" in in_hand(window)
    assert "High call" in user.reads(window.due.duties)[0] and window.due.duties.rowAt(0) == 0


def test_a_short_script_leaves_its_room_to_the_list_and_times_have_their_unit(user, window, wait):
    user.enter("call FD MULCH FIRE @ 12 Oak St", "dispatch 1")
    in_hand(window)
    text = window.due.script.text
    assert text.verticalScrollBar().maximum() == 0 and text.height() < text.document().size().height() + 15
    assert window.due.duties.viewport().height() >= 6 * window.due.duties.rowHeight(0)
    assert user.reads(window.due.duties)[-1].endswith("in 6 min")
    wait(minutes=8)
    assert user.reads(window.due.duties)[0].endswith("+2 min")


@pytest.mark.parametrize("preset", ["storm"])
def test_the_due_pane_grows_when_the_policy_brings_scripts(window):
    before = window.due.height()
    configure(window.session.desk, policy="regional")
    QApplication.processEvents()
    assert window.due.height() > before


def test_a_utilitys_number_is_with_its_script_and_on_its_call(user, window):
    user.enter("contact Cinder Power @ 555-0100 ; electric", "call wires down @ 1 Elm St")
    user.pick(window.due.duties, "electric")
    assert "Phone Cinder Power 555-0100" in window.due.script.text.toPlainText()
    assert "555-0100" in window.side.panel.text.toPlainText()


def test_the_panel_spells_out_the_response_and_tells_its_history_in_order(user, window, wait):
    user.enter("call car crash @ 1 Elm St ; driver trapped", "dispatch 1", "E1 onscene")
    for line in ("note 1 roof off", "special 1 als", "note 1 driver out"):
        wait(minutes=1)
        user.enter(line)
    text = window.side.panel.text.toPlainText()
    assert "MVA extrication · response: 1 and 1 (1 engine, 1 truck, " in text
    assert text.index("driver out") < text.index("Special call for 1 ALS unit") < text.index("roof off")
