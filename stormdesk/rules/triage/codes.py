"""Dispatch codes such as 10-D-4 and 52B1C, put into words so that the same rules rank them."""

import re
from collections.abc import Mapping

_CODE = r"(?P<protocol>1?\d{1,2})[- ]?(?P<level>[a-eoω])[- ]?(?P<detail>\d{1,2})(?:-?(?P<suffix>[a-z]))?(?![^\W_])"
_OPENING = re.compile(r"\W*(?:[a-z]+\s*[:-]\s*)?0?" + _CODE, re.IGNORECASE)
# Further into a text "12B3" may be a flat or a unit, so a code must be hyphenated, padded or called a code.
_WITHIN = re.compile(
    r"(?:\b(?:code|determinant|proqa|a?mpds|fpds)\W{0,3}|(?<![\w-])(?=1?\d\d?-[a-eoω]-\d|1?\d\d?[a-eoω]0\d))" + _CODE,
    re.IGNORECASE,
)


class DispatchCodes:
    """What a policy says that each part of a code means."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._meanings = {re.sub(r"[-\s]", "", code).upper(): words for code, words in meanings.items()}

    def spelled_out(self, text: str, is_nature: bool) -> str:
        if is_nature and (opening := _OPENING.match(text)):
            text = text[: opening.start("protocol")] + self._words(opening, "protocol") + text[opening.end() :]
        return _WITHIN.sub(self._words, text)

    def _words(self, code: re.Match[str], since: str | int = 0) -> str:
        """The most exact meaning the policy has, then what the level and the suffix letter add."""
        protocol, level = int(code["protocol"]), code["level"].upper().replace("Ω", "O")
        keys = (f"{protocol}{level}{int(code['detail'])}", f"{protocol}{level}", str(protocol))
        meaning = next((self._meanings[key] for key in keys if key in self._meanings), None)
        if meaning is None:
            return code.string[code.start(since) : code.end()]
        suffix = (code["suffix"] or "").upper()
        added = self._meanings.get(f"{protocol}+{suffix}", self._meanings.get(f"+{suffix}", ""))
        return f". {'. '.join(filter(None, (meaning, added, self._meanings.get(level))))}."
