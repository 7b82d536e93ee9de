"""A mistake in declaring a command fails loudly, and says what to do."""

import pytest

from stormdesk.commands import COMMANDS, table
from stormdesk.commands.declaration import DECLARED, GROUPS, Command, Request, command
from stormdesk.commands.reading.forms import Form, all_forms
from stormdesk.model.calls.facts import InFeed


def declared(words, run):
    """A command that is left out of the program's own table."""
    return Command("foam", (words,), label="Foam", group="Call", key="", shown_with="", run=run)


def foam(ctx, gallons: int):
    return ctx.outcome("Foam", InFeed("a call", present=gallons))


def test_every_command_has_arguments_that_can_be_read():
    for declaration in COMMANDS.values():
        assert all(parameter.label for parameter in declaration.parameters.values())
    assert all(form.pattern for form in all_forms())


def test_an_argument_of_an_unsupported_type_lists_the_supported_ones():
    def measured(ctx, gallons: float): ...

    with pytest.raises(TypeError, match=r'"foam" cannot read `gallons: float`.* str, int, Call, Unit'):
        declared("foam {gallons}", measured).about(int)


def test_a_misspelled_argument_lists_the_functions_own():
    form = Form(declared("foam {galons}", foam), "foam {galons}")
    with pytest.raises(TypeError, match=r"names \{galons\}.* one of: gallons"):
        form.pattern.match("foam 5")


def test_a_group_with_no_menu_lists_the_groups():
    with pytest.raises(ValueError, match=r'"Water" is not a group.* Call, Unit'):
        command("foam", label="Foam", group="Water")
    assert {declaration.group for declaration in COMMANDS.values()} == set(GROUPS)


def test_a_module_missing_from_the_table_is_named(monkeypatch):
    monkeypatch.setattr(table, "DECLARED", [*DECLARED, declared("foam {gallons}", foam)])
    with pytest.raises(LookupError, match=r"test_declarations declares commands. Add it to _MODULES"):
        table.commands_in_order()


def test_an_entry_that_could_not_be_read_back_is_not_saved(desk, run, open_desk):
    before = len(desk.op.ledger.entries)
    with pytest.raises(TypeError, match=r"Not saved: .* Expected `bool`, got `int` - at `\$.present`"):
        desk.do(Request(declared("foam {gallons}", foam), {"gallons": "5"}))
    assert len(desk.op.ledger.entries) == len(open_desk().op.ledger.entries) == before
    run("call tree down @ 1 Elm St")
    assert len(open_desk().op.calls) == 1
