"""The forms that commands are typed in, and the regular expression that reads each."""

import re
from functools import cache, cached_property, lru_cache

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command, Parameter

_TOKEN = r"\{\w+\}|[\[\];@]|[^\s\[\]]+"  # an argument, a bracket, a separator or a word
_SPACE = r"\s++"
_OPTIONAL_SPACE = r"\s*+"
_SEMICOLON_OR_SPACE = r"(?:\s*+;\s*+|\s++)"


class Form:
    """One way to type a command, such as "note {call} {text}"."""

    def __init__(self, command: Command, words: str) -> None:
        self.command = command
        self.words = words
        self.first_word = words.split()[0]
        self.begins_with_unit = words.startswith("{")

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Matches a line in this form, with a named group for each argument."""
        parts = []
        gap = ""  # what must come before the next word or argument
        after_word = False
        for token in re.findall(_TOKEN, self.words):
            if token == "[":
                parts.append("(?:")
            elif token == "]":
                parts.append(")?")
            elif token == ";" and after_word:
                # After a single word, the semicolon before free text can be left out.
                parts.append(r"(?:\s*+;|\s|$)")
                gap = _OPTIONAL_SPACE
            elif token in (";", "@"):
                parts.append(_OPTIONAL_SPACE + token)
                gap = _OPTIONAL_SPACE
            elif token.startswith("{"):
                parameter = self._parameter(token[1:-1])
                # Before free text a semicolon can be put in, unless the form has a use for one later.
                free_text_after_word = not parameter.word and after_word and gap == _SPACE
                if free_text_after_word and ";" not in self.words.partition(token)[2]:
                    gap = _SEMICOLON_OR_SPACE
                parts.append(f"{gap}(?P<{parameter.name}>{_value_pattern(parameter)})")
                gap = _SPACE
                after_word = parameter.word
            else:
                parts.append(gap + re.escape(token).replace(";", _OPTIONAL_SPACE + ";"))
                gap = _OPTIONAL_SPACE if token.endswith(";") else _SPACE
                after_word = True
        return re.compile("".join(parts), re.IGNORECASE | re.DOTALL)

    def _parameter(self, name: str) -> Parameter:
        parameters = self.command.parameters
        if name not in parameters:
            raise TypeError(
                f'"{self.words}" names {{{name}}}, which its function does not take. '
                f"Add that parameter, or use one of: {', '.join(parameters)}."
            )
        return parameters[name]


def _value_pattern(parameter: Parameter) -> str:
    if parameter.arg.pattern:
        return parameter.arg.pattern
    if parameter.word:
        return r"[^\s;]++"
    if parameter.required:
        return ".+?"
    return ".*?"


@cache
def all_forms() -> list[Form]:
    """Every form of every command, in the order they are tried."""
    return [Form(command, words) for command in COMMANDS.values() for words in command.words]


@cache
def unit_forms() -> list[Form]:
    """The forms that begin with a unit's name."""
    return [form for form in all_forms() if form.begins_with_unit]


@lru_cache(maxsize=256)
def forms_beginning(word: str) -> list[Form]:
    return [form for form in all_forms() if form.first_word == word]


def first_words() -> list[str]:
    """Each word that begins a command."""
    return list(dict.fromkeys(form.first_word for form in all_forms() if not form.begins_with_unit))
