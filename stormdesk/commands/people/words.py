"""The commands that begin with an everyday word, and when a line that begins so is one of them.

"trapped 6" is an incident's total, but "trapped 2 people in car 12 Oak St" is a new call.
"""

import re
from collections.abc import Mapping

from stormdesk.model.ids import squeezed
from stormdesk.model.operation import Operation

GROUP = "Patient"
RESCUE = "Trapped, missing, responders"  # this and the next are submenus
FAMILIES = "Names and families"

FAMILY_WORDS = ("inquiry", "enquiry")
EVERYDAY_WORDS = ("trapped", "freed", "missing", "found", "responder", "responders", "identify", "seek", *FAMILY_WORDS)
NUMBER = r"[0-9]++"
CATEGORY = r"(?:imm|del|min|exp|dec)[a-z]*+|red|yellow|green|gr[ae]y|black|[idm]"
_HOUSE = r"(?i)@|\b[0-9]+\s+(?:\w+\s+){1,3}(?:st|street|ave|avenue|rd|road|dr|drive|ln|lane|ct|court|blvd|way|pl)\b"


def is_meant(text: str, values: Mapping[str, str], op: Operation) -> bool:
    """Whether a line that fits such a command's form is that command. `values` are its arguments."""
    if ";" not in text and re.search(_HOUSE, values.get("sought") or values.get("words") or ""):
        return False
    if not op.incidents:
        return text.casefold().startswith(FAMILY_WORDS) and (";" in text or "inquiry" in values)
    who = values.get("who")
    if who:
        return any(map(str.isdigit, who)) or _is_a_tag(who, op)
    name = values.get("patient")
    if name is None or name.startswith("#") or len(text.split()) > 2:
        return True
    # "trapped child" names no patient, and "trapped T1" may tell of a truck's crew.
    return _is_a_tag(name, op) and op.unit_named(name) is None


def _is_a_tag(word: str, op: Operation) -> bool:
    tags = (patient.tag for incident in op.incidents.values() for patient in incident.patients.values())
    return bool(squeezed(word)) and squeezed(word) in map(squeezed, tags)
