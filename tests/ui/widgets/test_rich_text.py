from stormdesk.ui.widgets.rich_text import Details
from stormdesk.views.details import dim, paragraph


def lines(count):
    return [paragraph(dim(f"Note {number}")) for number in range(count)]


def test_a_pane_stays_scrolled_while_its_subject_gains_news_and_starts_at_the_top_of_another(qtbot):
    pane = Details("Details")
    qtbot.addWidget(pane)
    pane.resize(300, 150)
    pane.show()
    bar = pane.verticalScrollBar()
    pane.present("call 1", lines(60))
    bar.setValue(400)
    pane.present("call 1", lines(61))
    assert bar.value() == 400
    pane.present("call 2", lines(62))
    assert bar.value() == 0 < bar.maximum()
    pane.present("call 3", lines(1))
    assert bar.maximum() == 0
