"""Telling a server's error from its list of calls. An error must never pass for a night with no open calls."""

import re
from itertools import islice
from typing import Any

from stormdesk.importers.tables.header_names import squashed
from stormdesk.importers.tables.json_cells import text_of
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

TROUBLE = re.compile(
    r"\b(?:error|exception|fail(?:ed|ure)?|unauthori[sz]ed|unauthenticated|forbidden|denied|invalid|expired|not found"
    r"|not authori[sz]ed|unavailable|maintenance|bad (?:gateway|request)|too many requests|rate limit|timed? ?out"
    r"|(?:log|sign)[ -]?(?:in|on)|authentication|api key|unable to|cannot|could not|try again|slow down|throttled)\b",
    re.IGNORECASE,
)
_ERROR_KEY = re.compile(
    r"(?:odata|service|has|is)?(?:err|errors?|fault|exception)(?:message|msg|text|description|report|response|code)?"
)
_SUCCESS_KEYS = ("success", "successful", "issuccess", "ok", "authenticated", "authorized")
_STATUS_KEYS = ("status", "stat", "statuscode", "code", "httpstatus", "responsecode", "result", "state")
_MESSAGE_KEYS = ("message", "messages", "msg", "detail", "reason", "statusmessage", "statustext")
_ALL_IS_WELL = re.compile(r"(?:0|200|false|none|null|ok|success|no errors?|[\s.,])*+", re.IGNORECASE)
_HTTP_ERROR = re.compile(r"[45]\d\d")
_KEYS_EXAMINED = 300
_LONGEST_MESSAGE = 120


def check_is_no_error(wrapper: dict[str, Any], *, has_records: bool) -> None:
    """Refuses a wrapper that reports an error. Beside records, only an outright error counts, and not a remark."""
    values = {squashed(key): value for key, value in islice(wrapper.items(), _KEYS_EXAMINED)}
    messages = [text_of(values[key]) for key in _MESSAGE_KEYS if values.get(key)]
    for key, value in values.items():
        if _is_an_error(key, value) or (not has_records and _tells_of_trouble(key, value)):
            words = dict.fromkeys([text_of(value), *messages])
            raise error_refusal(f"{key}: {' '.join(words)}")


def check_counts_none(wrapper: dict[str, Any]) -> None:
    """For a wrapper in which no record was found."""
    for key, value in wrapper.items():
        if squashed(key) == "count" and text_of(value).strip("0"):
            raise Refusal(f"it counts {brief(text_of(value))} records, but lists none")


def is_error_name(name: str) -> bool:
    return bool(_ERROR_KEY.fullmatch(squashed(name)))


def error_refusal(message: str) -> Refusal:
    return Refusal(f"it holds an error message: {brief(message, _LONGEST_MESSAGE).rstrip('.')}")


def _is_an_error(key: str, value: Any) -> bool:
    return is_error_name(key) and not _ALL_IS_WELL.fullmatch(text_of(value))


def _tells_of_trouble(key: str, value: Any) -> bool:
    if key in _SUCCESS_KEYS:
        return text_of(value).lower() in ("false", "0", "no")
    if key in _STATUS_KEYS or key in _MESSAGE_KEYS:
        text = text_of(value).replace("_", " ")
        return bool(_HTTP_ERROR.fullmatch(text) or TROUBLE.search(text)) and not _ALL_IS_WELL.fullmatch(text)
    return False
