"""Every action, declared once. The bar, completion, menus, buttons, forms and the reference all come from here."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from stormdesk.commands.declaration import Command


class _Commands(Mapping[str, Command]):
    """Every command by its name. The modules that declare them load on first use, so that the window opens sooner."""

    @cached_property
    def _by_name(self) -> dict[str, Command]:
        from stormdesk.commands.table import commands_in_order

        return {command.name: command for command in commands_in_order()}

    def __getitem__(self, name: str) -> Command:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)


COMMANDS: Mapping[str, Command] = _Commands()
