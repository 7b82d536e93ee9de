import json

from stormdesk.app.reporting import writing


def test_the_public_tick_changes_the_preview_and_the_word_file(user, tmp_path, words_of, monkeypatch):
    monkeypatch.setitem(writing.WRITERS, ".docx", lambda document, _: document.stamp.encode())
    user.enter("call chest pain @ 12 Oak St")
    user.click("Reports")
    user.choose("Storm status worksheet")
    user.click("Public version", user.dialog())
    user.dialog().save(tmp_path / "public.pdf")
    assert "Oak St" not in words_of(tmp_path / "public.pdf")
    user.dialog().save_word(tmp_path / "public.docx")
    assert "Saved" in user.dialog().state.words and b"Public version" in (tmp_path / "public.docx").read_bytes()


def test_tables_are_exported_from_the_reports_menu(user, tmp_path):
    user.enter("call wires down @ 12 Oak St")
    user.click("Reports")
    user.choose("Export")
    dialog = user.dialog()
    dialog.format.setCurrentText("CSV")
    assert not dialog.save_button.isEnabled() and "one table" in dialog.state.words
    dialog.format.setCurrentText("JSON")
    dialog.save(tmp_path / "no such folder" / "all.json")
    assert "Not saved" in user.dialog().state.words
    dialog.save(tmp_path / "all.json")
    assert "✓ Saved" in user.dialog().state.words
    assert json.loads((tmp_path / "all.json").read_bytes())["calls"][0]["dispatch_location"] == "12 Oak St"


def test_the_authors_words_are_shown_as_they_will_go_out_before_saving(user, qtbot):
    user.enter("call chest pain @ 12 Oak St ; her name is Ottoline")
    user.enter("overview scope Ottoline waited too long")
    for choice in ("After-action report", "Export"):
        user.click("Reports")
        user.choose(choice)
        dialog = user.dialog()
        assert dialog.prose.isHidden()
        dialog.public.setChecked(True)
        assert not dialog.save_button.isEnabled()
        qtbot.waitUntil(dialog.save_button.isEnabled, timeout=60_000)
        assert dialog.prose.isVisible() and "scope: (withheld) waited too long" in dialog.prose.text.toPlainText()
        dialog.reject()


def test_each_packet_goes_in_a_new_folder_and_can_be_stopped(user, tmp_path):
    user.enter("call wires down @ 12 Oak St")
    user.click("Reports")
    user.choose("The whole packet")
    dialog = user.dialog()
    out = tmp_path / "out"
    dialog.save(out)
    assert not dialog.save_button.isEnabled()
    dialog.jobs.stop()
    assert "Stopped" in user.dialog().state.words and not list(out.glob("*"))
    for _ in range(2):
        dialog.save(out)
        assert "✓ Saved" in user.dialog().state.words and (dialog.folder / "index.pdf").exists()
    assert len(list(out.iterdir())) == 2 and dialog.open_button.isVisible()
