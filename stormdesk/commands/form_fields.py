"""What the form for a command holds and says. The window's `Form` only draws it."""

from collections.abc import Callable, Collection
from datetime import datetime

from stormdesk.commands.corrections import FIELDS
from stormdesk.commands.declaration import Arg, Command, Parameter, Request
from stormdesk.commands.reading.arguments import choices
from stormdesk.model.calls.call import Call
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.gathered import KEY_SEPARATOR

Values = dict[str, str]  # the text of each field, by the field's name

_LONGEST_HEADING = 120
_MOST_DUTIES_NAMED = 3


class FormSpec:
    """The fields of one form, and the choices that are made about them."""

    def __init__(self, request: Request, board: Board) -> None:
        self.command = request.command
        self.parameters = _fields_of(request, board)
        self._request = request

    @property
    def is_new_call(self) -> bool:
        return self.command.name == "call"

    @property
    def is_checklist(self) -> bool:
        """Whether any field is a question for a caller."""
        return any("." in name for name in self.parameters)

    @property
    def button_label(self) -> str:
        if self.is_new_call:
            return "Take call"
        if _is_review(self.command):
            return "Save"
        return self.command.label

    @property
    def asks_when(self) -> bool:
        """Whether the command can be back-dated."""
        if self.command.name in ("retime", "clock"):  # these have a time among their own fields
            return False
        return not _is_review(self.command) or self.command.name in ("finding", "strength")

    def choices(self, parameter: Parameter, board: Board) -> list[str]:
        """What a field's drop-down list offers. Empty for a field of free text."""
        call = _call_named(self._request.values.get("call", ""), board.op)
        if parameter.type is not Unit or call is None:
            return choices(parameter, board)
        if self.command.name == "unassign":
            return [assignment.unit for assignment in (*call.working, *call.queued)]
        return [unit.name for unit in board.suggestions.choices(call)]

    def is_hidden(self, parameter: Parameter, board: Board) -> bool:
        """Whether a field has only one possible value, or was opened with a key that is not for reading."""
        if parameter.type is Incident and len(board.op.incidents) < 2:
            return True
        if self.is_new_call and parameter.name == "page":
            return True
        if parameter.name in ("entry", "mayday", "finding"):
            return bool(self._request.values.get(parameter.name))
        if parameter.name in ("rule", "subject"):
            return bool(_duties_named(self._request.values, board))
        return False

    def first_to_fill(self, values: Values, hidden: Collection[str]) -> str | None:
        """The name of the field that the keyboard should go to."""
        shown = [parameter for parameter in self.parameters.values() if parameter.name not in hidden]
        for parameter in shown:
            left_empty_on_purpose = parameter.name in self._request.values and not parameter.required
            if not values[parameter.name] and not left_empty_on_purpose:
                return parameter.name

        editable = [parameter for parameter in shown if parameter.type not in (Call, Incident)]
        if _is_review(self.command):
            for parameter in editable:
                if parameter.arg.long:
                    return parameter.name
        return editable[-1].name if editable else None

    def heading(self, values: Values, board: Board) -> str:
        """The call or the duties that the form is about, or else the command's help."""
        parameter = self.command.about(Call)
        call = _call_named(values[parameter.name], board.op) if parameter else None
        if call:
            return brief(f"Call {call.number}: {call.summary}", _LONGEST_HEADING)
        duties = _duties_named(values, board)
        # Wording a duty takes time, and the rest are only counted.
        words = [duty.words for duty in duties[:_MOST_DUTIES_NAMED]]
        words += ["" for _ in duties[_MOST_DUTIES_NAMED:]]
        return some(words, _MOST_DUTIES_NAMED) or self.command.help

    def still_to_fill(self, values: Values) -> list[str]:
        """The labels of the fields that need a value."""
        missing = []
        for name, parameter in self.parameters.items():
            if parameter.required and parameter.type is not Incident and not values[name].strip():
                missing.append(parameter.label)
        if not missing and self.is_new_call and not any(values.values()):
            return ["What", "Where"]
        return missing


def value_to_correct(values: Values, op: Operation, time_text: Callable[[datetime], str]) -> str:
    """What the call holds now in the detail that a `correct` form names."""
    call = _call_named(values["call"], op)
    detail = FIELDS.get(values["field"].casefold(), "")
    value = getattr(call, detail, "") if call else ""
    if isinstance(value, datetime):
        return time_text(value)
    return value if isinstance(value, str) else ""


def with_page(typed: Values, page: Values, page_text: str) -> Values:
    """A new call's values once a dispatch page is pasted. Whatever the page replaces is kept in the note."""
    merged = {}
    replaced = []
    for name, from_page in page.items():
        earlier = "" if typed[name] == page_text else typed[name]  # the field that the page was pasted into
        merged[name] = from_page or earlier
        if from_page and earlier not in ("", from_page) and name != "page":
            replaced.append(earlier)
    notes = [note for note in (merged["note"], *replaced) if note]
    merged["note"] = " / ".join(dict.fromkeys(notes))
    return merged


def _fields_of(request: Request, board: Board) -> dict[str, Parameter]:
    """A field for each parameter, except that a checklist has one for each question, named PARAMETER.QUESTION."""
    fields = {}
    for parameter in request.command.parameters.values():
        questions = _questions(parameter, request.values, board)
        for key, question in questions.items():
            name = f"{parameter.name}.{key}"
            fields[name] = Parameter(name, str, required=False, arg=Arg(label=question))
        if not questions:
            fields[parameter.name] = parameter
    return fields


def _questions(parameter: Parameter, values: Values, board: Board) -> dict[str, str]:
    """The questions still open, and any that a draft has answered even though it is open no longer."""
    questions = {}
    call = _call_named(values.get("call", ""), board.op)
    if parameter.arg.questions and call:
        questions = parameter.arg.questions(board, call)
    for key, question in board.op.policy.questions.items():
        if values.get(f"{parameter.name}.{key}"):
            questions[key] = question
    return questions


def _is_review(command: Command) -> bool:
    return command.group == "Review"


def _call_named(number: str, op: Operation) -> Call | None:
    calls = op.numbered(number)
    return calls[0] if calls else None


def _duties_named(values: Values, board: Board) -> list[Duty]:
    """The duties whose keys the Due list put in the `subject` field."""
    keys = values.get("subject", "").split(KEY_SEPARATOR)
    if not keys[0]:
        return []
    duties = map(board.due.find, keys)
    return [duty for duty in duties if duty]
