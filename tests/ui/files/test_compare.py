import pypdfium2
from PySide6.QtWidgets import QFileDialog


def test_the_author_picks_an_earlier_operation_and_can_drop_it_again(user, open_desk, monkeypatch, qtbot):
    earlier = open_desk("Squall")
    earlier.do("call wires down @ 1 Ash Way")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(earlier.path)], ""))
    user.enter("call tree down @ 9 Fir Rd")
    user.menu("Reports", "After-action report")
    dialog = user.dialog()

    def previewed():
        qtbot.waitUntil(dialog.save_button.isEnabled, timeout=30_000)
        with pypdfium2.PdfDocument(dialog.pages.data) as pdf:
            return " ".join(page.get_textpage().get_text_range() for page in pdf)

    user.click("Compare with earlier operations…", within=dialog)
    assert "Compared with other operations" in previewed()
    assert dialog.compare.names.words == "Squall"
    user.click("Remove the last", within=dialog)
    assert "Compared with other operations" not in previewed()
