"""The part of a policy that gives each nature its response."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from stormdesk.model.calls.findings import CallFinding

Words = tuple[str, ...]
Needs = dict[str, Annotated[int, Meta(ge=0, le=50)]]  # how many of each need


class Nature(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A kind of call that has its own response and procedure."""

    name: str
    # How it is known: by its name or a code; else by the longest phrase; else by the call type that triage found.
    codes: Words = ()
    phrases: Words = ()
    call_types: Words = ()
    becomes: dict[str, Words] = {}  # phrases that make it another nature too; the responses are joined
    if_found: dict[CallFinding, str] = {}  # findings that do the same
    if_high: str = ""  # the nature it becomes if the call ranks High
    if_unsure: str = ""  # the nature it becomes unless every word of the call is accounted for
    allows: Words = ()  # phrases that count as accounted for, beside its own and the harmless ones
    # What it gets.
    ranks_as: str = ""  # the call type that its name and codes mean to triage
    caution: str = ""  # safety information for every such call
    response: str = ""
    plus: Needs = {}  # over and above its response
    notify: Words = ()
    questions: Words = ()
    working: str = ""  # the nature that it becomes as a working incident
    alarm: Annotated[int, Meta(ge=0, le=6)] = 0  # 1 if it is a working incident itself; 2 to 6 if it is only that alarm
    complete: str = ""  # the words for reporting it under control
    # The rules that apply to it.
    upgrades: bool = False  # dispatch makes it a working incident on more calls or police confirmation
    first_alarm: bool = False
    status_check: bool = False
    canceled_by: Words = field(default=(), name="cancelled_by")  # who outside the fire service may ask to cancel it
    protected: Literal["", "always", "if injured"] = ""  # only a fire officer can reduce its response


class Response(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A named set of units to send, and of parties to tell."""

    name: str
    needs: Needs = {}
    notify: Words = ()
    logged_only: bool = False  # no unit goes


class Addition(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """An addition to any response, for a call that has all of some findings."""

    when: Annotated[tuple[CallFinding, ...], Meta(min_length=1)]
    beside_other_work: bool = False  # it does not apply to a call that one kind of unit answers
    name: str = ""
    needs: Needs = {}
    notify: Words = ()
    caution: str = ""


class NeedPolicy(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The units that can meet one need. A need that is not listed is met by the unit type of the same name."""

    name: str = ""
    types: Words = ()
    equipment: str = ""
    shared: bool = False  # one unit can meet both this need and another


class ResponsePolicy(Struct, frozen=True, kw_only=True):
    """An agency's responses, and the rules that hold for all of them."""

    needs: dict[str, NeedPolicy] = {}
    types: dict[str, Response] = {}
    additions: dict[str, Addition] = {}
    unlisted: Needs = {}  # what a response includes for fire service work that no nature answers
    working: str = ""  # the response to a working incident whose nature names none
    alarms: dict[str, Response] = {}  # what each of "2" to "6" adds to the one before
    companies: Words = ()  # the unit types that count for staging, and as fire units
    level_1_staging: Annotated[int, Meta(ge=0)] = 0  # from this many companies; 0 for never
    level_2_staging: Annotated[int, Meta(ge=0, le=6)] = 2  # from this alarm
    never_held: Words = ()  # the call types that Fallback 2 still answers
