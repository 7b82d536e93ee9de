"""What a message's own words say of canceling, of carrying on and of its units, beyond the fields read from it."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache

from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.pages.looks import UNITS
from stormdesk.importers.pages.mail import mail_date
from stormdesk.importers.pages.vocabulary import phrases
from stormdesk.model.ids import key_of

_LONGEST = 20_000  # characters that are searched
_WORDS_COMPARED = 5  # to tell whether a narrative repeats an earlier page
_CANCEL = r"(?:cancel\w*|cxl\w*|cncl\w*|disregard\w*)"
_END = rf"(?:{_CANCEL}|clos(?:e|ed|ing|ure)|clear(?:ed)?)"
_NOT = r"(?:\bnot|n['’]t|\bdont|\bnever|\bcannot)"
_DENIALS = (
    rf"{_NOT}(?: (?:yet|to|be|been|being|a|actually))* (?:{_CANCEL}|clos(?:e|ed)\b(?! to\b)|cleared\b|over\W*$)",
    rf"\b(?:no|ignore|disregard|cancel|retract|rescind)(?: (?:the|that|last|previous|prior|earlier))* {_CANCEL}",
    rf"\b{_END}(?: [\w#-]+){{0,3}} (?:in error|by (?:mistake|accident)|an? (?:error|mistake)|wrong (?:call|incident))",
    rf"\b(?:mistakenly|accidentally|wrongly|erroneously) {_END}",
    rf"\b(?:un-?cancel|re-?open|reactivat|reinstat)\w*|\b{_CANCEL}(?: \w+){{0,3}} ?\?|\b{_CANCEL} (?:denied|rescinded)",
    r"\bstill (?:need\w*|active|open|respond\w*|required|wanted|going|in progress)\b",
    r"\bkeep (?:\w+ )?(?:coming|going|rolling|responding)\b",
    r"\bcontinue (?:in|on|respon\w+|to (?:respond|the scene|scene))\b|\b(?:continue|respond)\W*$",
)
_ADDRESS = r"(?:address|addr|location|loc|house (?:number|#)|street)"
_CORRECTIONS = (
    rf"\b(?:corrected|updated|revised|changed|new) {_ADDRESS}\b|\b(?:correction|change) (?:of|to) {_ADDRESS}\b",
    rf"\b{_ADDRESS} (?:(?:is|was|has been) )?(?:correct(?:ed|ion)|changed?|updated?|revised)\b",
)
_CALLINGS_OFF = (
    rf"\b(?:can|may|ok(?:ay)? to|please|pls|(?:advis|request|want|ask|say)\w*(?: to)?)(?: (?:all|be|now))* {_CANCEL}",
    rf"\b{_CANCEL}(?: (?:the|this|all|your))* (?:call|response|units?|incident|per|by)\b",
    rf"\b(?:call|response|units?|incident)(?: (?:is|are|was|were|has|have|been|to))* {_CANCEL}\b(?!:)",
)
_LEAVING = rf"(?:{_CANCEL}|clear(?:ed)?|released|recalled|diverted|reassigned|removed|available|in service)"
_SENDING = r"(?i)\b(?:dispatched|assigned|added|adding|responding|en ?route|on ?scene|arrived|re-?paged?|2nd page)\b"


@cache
def _denial() -> re.Pattern[str]:
    return re.compile("|".join(_DENIALS), re.IGNORECASE | re.MULTILINE)


@cache
def _unit_leaving() -> re.Pattern[str]:
    """A clause that says nothing else, since "E1 cleared the tree" and "E1 canceled M4" do not take E1 off."""
    units = rf"(?i:units?:? )?(?P<units>{UNITS.pattern}(?:(?i: and | & ){UNITS.pattern})?)"
    link = r"(?i:[ :(-]+(?:(?:is|are|was|has been|have been|can|may|now) )*)"
    after = r"(?i: (?:en ?route|(?:per|by) \w+(?: \w+)?|from (?:the |this )?(?:call|incident)|(?:at )?\d[\d:]{3,7}))?"
    either = rf"{units}{link}(?i:{_LEAVING})|(?i:{_CANCEL})[ :-]+{units.replace('<units>', '<canceled>')}"
    return re.compile(rf"(?:^|(?<=[:;,.|*\]-])) *(?:{either}){after} *(?=$|[;,.|*)!]| -)", re.MULTILINE)


def denies_an_ending(text: str) -> bool:
    """As in "do not cancel", "closed in error" or "keep coming"."""
    text = re.sub(rf"(?i)(?:{_NOT}|\bno need)(?: (?:need|to))* (?:continue|respond|reopen)\b", "", text[:_LONGEST])
    return bool(_denial().search(text))


def corrects_the_address(page: str) -> bool:
    """As in "corrected address". A page that only says "wrong address" may still have the wrong one."""
    return bool(re.search("|".join(_CORRECTIONS), page[:_LONGEST], re.IGNORECASE))


def calls_off_anew(line: str, earlier_pages: Sequence[str]) -> bool:
    """As in "all units can cancel", where no earlier page said so. A unit that is plainly taken off is left out."""
    line = _unit_leaving().sub("", line[:_LONGEST])
    for found in re.finditer("|".join(_CALLINGS_OFF), line, re.IGNORECASE):
        said = " ".join(line[: found.end()].split()[-_WORDS_COMPARED:])
        if not any(said in " ".join(page.split()) for page in earlier_pages):
            return not denies_an_ending(line)
    return False


def subject_of(page: str) -> str:
    """That of the message itself, with any "RE:" still on it."""
    found = re.match(r"(?:(?:From|Date): ?.*\n)*Subject: ?(.*)", page)
    return found[1] if found else ""


def is_a_reply(page: str) -> bool:
    return bool(re.match(r"(?i)(?:fwd?: *|\[\w+\]:? *)*re ?:", subject_of(page)))


def when_replied(page: str) -> datetime | None:
    """A reply is read as the page that it quotes, and so has that page's date in place of its own."""
    found = re.match(r"From: ?.*\nDate: (.*)", page)
    if found and is_a_reply(page):
        return mail_date(found[1])
    return None


def has_an_open_status(page: str) -> bool:
    return bool(re.search(r"(?im)(?<!unit )\bstatus: *(?:active|open|pending) *(?:$|[;|])", page[:_LONGEST]))


def cancels_one_service(text: str) -> bool:
    """As in "cancel the ambulance", or "cancel T2 only"."""
    services = r"(?:ambulance|ems|medics?|als|pd|police|helicopter|mutual aid)\b"
    return bool(re.search(rf"(?i)\bcancel (?:(?:the )?{services}|(?:\w+ ){{1,3}}only\b)", text[:_LONGEST]))


def heading_calls_something_off(page: str) -> bool:
    """Whether the subject cancels or clears anything, be it the call, a unit or a service."""
    subject = subject_of(page)
    return bool(re.search(rf"(?i)\b(?:{_CANCEL}|cleared)\b", subject)) and not denies_an_ending(subject)


def heading_tells_of_a_unit(page: str) -> bool:
    subject = subject_of(page)
    return says_units_were_sent(subject) or heading_calls_something_off(page)


def says_the_call_ended(page: str) -> bool:
    """Whether more shows it than the times at which units cleared."""
    rest = _unit_leaving().sub("", page[:_LONGEST])
    rest = re.sub(r"(?i)unit status\W+\w+|\bunits? clear\w*|(?<!call )(?<!incident )\bclear(?:ed)?\W+(?=\d)", "", rest)
    return bool(phrases("closings", "cancellations").search(rest))


def says_units_were_sent(page: str) -> bool:
    return bool(re.search(_SENDING, page[:_LONGEST]))


def units_taken_off(page: str, earlier_pages: Sequence[str] = ()) -> set[str]:
    """The keys of the units that a page cancels or clears. A narrative may repeat what an earlier page said."""
    page = page[:_LONGEST]
    names: list[str] = []
    for found in _unit_leaving().finditer(page):
        is_old = any(found[0].strip() in earlier for earlier in earlier_pages)
        if not is_old or found[0].strip() in subject_of(page):
            names += units_in(found["units"] or found["canceled"])
    statuses = re.findall(r"(?i)\bunit status\W+(\w+(?: service)?)|\bunit:[^\n:]+\s+status\W+(\w+)", page)
    lists = re.findall(rf"(?i:\bunits?(?: \w+)?: *)({UNITS.pattern})", page)
    listed = [name for each in lists for name in units_in(each)]
    have_all_left = bool(statuses) and all(re.fullmatch(_LEAVING, "".join(each), re.IGNORECASE) for each in statuses)
    is_of_its_one_unit = len(listed) == 1 and re.search(rf"(?i)\bunit {_LEAVING}\W*$", subject_of(page))
    if have_all_left or is_of_its_one_unit:
        names += listed
    return {key_of(name) for name in names}
