"""What a person can do from a button, a link or a menu, as plain data."""

from collections.abc import Callable, Sequence

from msgspec import Struct

LabelOf = Callable[[str], str]  # gives a command's own label, from its name
PAGE = "page"  # the kind of `Jump` that shows the page that a call came from
RUN_SHEET = "run-sheet"  # the kind of `Jump` that shows the selected unit's run as its crew's sheet


class Action(Struct, frozen=True):
    """A command that is on offer. Arguments that are left out are taken from what is selected."""

    label: str
    command: str
    values: dict[str, str] = {}
    asks: bool = False  # it opens the command's form, even if no argument is missing
    enabled: bool = True
    tone: str = ""  # of its button, if that is to stand out


class Jump(Struct, frozen=True):
    """An offer to show something else. It records nothing."""

    label: str
    kind: str  # "call" or "incident"; a pane may have kinds of its own
    id: str


class FormItem(Struct, frozen=True):
    """A menu item that opens a command's form, under the command's own label, if the policy has use for it."""

    command: str
    values: dict[str, str] = {}


class MenuHeading(Struct, frozen=True):
    """A line across a menu, with a title under it if one is given."""

    title: str = ""


class MenuBranch(Struct, frozen=True):
    """A menu within a menu."""

    title: str
    items: "Sequence[MenuItem]"


MenuItem = Action | Jump | FormItem | MenuHeading | MenuBranch
SEPARATOR = MenuHeading()


def forms(*commands: str) -> list[MenuItem]:
    return [FormItem(command) for command in commands]
