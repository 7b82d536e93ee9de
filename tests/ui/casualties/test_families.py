import pytest


@pytest.fixture
def view(region, window, user):
    user.enter("mci 12 bus crash @ 40.99,-91.02", "count 3 2 5")
    return window.views.casualties


@pytest.fixture
def submit(user, window):
    def filled_in(closer, **typed):
        for name, text in typed.items():
            user.fill(name.replace("_", " "), text)
        user.click(closer, within=window.side)
        assert not window.side.forms, window.bar.message.words

    return filled_in


def test_the_trapped_are_given_and_freed_by_mouse(user, view, submit):
    user.click("Count")
    user.choose("People trapped")
    submit("People trapped", How_many_now="2", **{"Category, if triaged": "immediate"})
    assert "2 TRAPPED" in view.heading.totals.words
    view.turn_to(view.plan)
    user.pick(view.plan.list, "TRAPPED")
    user.click("Freed or found")
    submit("People freed")
    assert "1 TRAPPED" in view.heading.totals.words


def test_an_inquiry_is_taken_matched_and_answered_by_form(user, view, submit):
    tab = view.families
    view.turn_to(tab)
    user.click("+ Inquiry")
    submit("Family's inquiry", Name_sought="Katherine Schmidt", Age="34", Who_asks="Tom", Call_back_on="555-0142")
    user.enter("patient immediate T7")
    view.turn_to(view.patients)
    user.click("Re-triage, more")
    user.choose("Name or describe #1")
    submit("Name or describe", Name="Kathy Shmit", Description="red coat")

    view.turn_to(tab)
    user.pick(tab.list, "MAY BE")
    user.click("It is them")
    submit("Confirm a match")
    user.pick(tab.list, "CALL BACK")
    user.click("Family told")
    submit("Family is told")
    assert tab.count() == 0

    tab.sought.setText("maroon jacket")
    assert [row.cells[0].text for row in tab.rows().values() if not row.heading] == ["#1"]
