"""Dispatch codes such as 10-D-4 and 52B1C, put into words so that the same rules rank them."""

import re
from collections.abc import Mapping

_CODE = r"(?P<protocol>1?\d{1,2})[- ]?(?P<level>[a-eoω])[- ]?(?P<detail>\d{1,2})(?:-?(?P<suffix>[a-z]))?(?![^\W_])"

# A code that opens a nature may follow a prefix such as "EMS:".
_OPENING_CODE = r"\W*(?:[a-z]+\s*[:-]\s*)?0?" + _CODE

# Further into a text, "12B3" may be an apartment or a unit. A code there must be called one, hyphenated or padded.
_CALLED_A_CODE = r"\b(?:code|determinant|proqa|a?mpds|fpds)\W{0,3}"
_HYPHENATED_OR_PADDED = r"(?<![\w-])(?=1?\d\d?-[a-eoω]-\d|1?\d\d?[a-eoω]0\d)"
_INNER_CODE = f"(?:{_CALLED_A_CODE}|{_HYPHENATED_OR_PADDED}){_CODE}"


class DispatchCodes:
    """A policy's meanings for each part of a code: its protocol, level, detail and suffix."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._meanings = {re.sub(r"[-\s]", "", code).upper(): words for code, words in meanings.items()}
        self._opening_code = re.compile(_OPENING_CODE, re.IGNORECASE)
        self._inner_code = re.compile(_INNER_CODE, re.IGNORECASE)

    def spelled_out(self, text: str, is_nature: bool) -> str:
        """The text with each known code replaced by its meaning."""
        opening = self._opening_code.match(text) if is_nature else None
        if opening:
            start = opening.start("protocol")
            end = opening.end()
            text = text[:start] + (self._meaning(opening) or text[start:end]) + text[end:]
        return self._inner_code.sub(lambda code: self._meaning(code) or code[0], text)

    def _meaning(self, code: re.Match[str]) -> str:
        """The policy's most exact meaning, then what the suffix and the level add. Empty if the code is unknown."""
        protocol = int(code["protocol"])
        level = code["level"].upper().replace("Ω", "O")
        detail = int(code["detail"])
        suffix = (code["suffix"] or "").upper()

        meaning = self._first_known(f"{protocol}{level}{detail}", f"{protocol}{level}", f"{protocol}")
        if meaning is None:
            return ""
        parts = (meaning, self._first_known(f"{protocol}+{suffix}", f"+{suffix}"), self._first_known(level))
        sentences = ". ".join(part for part in parts if part)
        return f". {sentences}."

    def _first_known(self, *keys: str) -> str | None:
        for key in keys:
            if key in self._meanings:
                return self._meanings[key]
        return None
