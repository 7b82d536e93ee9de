"""The part of a policy that gives each nature its response."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from stormdesk.model.calls.findings import CallFinding

Words = tuple[str, ...]
Needs = dict[str, Annotated[int, Meta(ge=0, le=50)]]  # how many of each need


class Nature(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A kind of call that a procedure turns on."""

    name: str
    # How it is known: by its name or a code; else by the longest phrase; else by the call type that triage found.
    codes: Words = ()
    phrases: Words = ()
    call_types: Words = ()
    becomes: dict[str, Words] = {}  # another nature, if the call or its notes say these; their responses are joined
    if_found: dict[CallFinding, str] = {}  # the same, for a finding
    if_high: str = ""  # the nature it becomes if the call ranks High
    if_unsure: str = ""  # the nature it becomes unless every word of the call is accounted for
    allows: Words = ()  # phrases that count as accounted for, beside its own and the harmless ones
    # What it gets
    ranks_as: str = ""  # the call type that its name and codes mean to triage
    caution: str = ""  # safety information for every such call
    response: str = ""
    plus: Needs = {}
    notify: Words = ()
    questions: Words = ()
    working: str = ""  # the nature that it becomes as a working incident
    alarm: Annotated[int, Meta(ge=0, le=6)] = 0  # 1 if it is a working incident itself; 2 to 6 if it is only that alarm
    complete: str = ""  # how its being under control is said
    # The rules that apply
    upgrades: bool = False  # dispatch makes it a working incident on more calls or police confirmation
    first_alarm: bool = False
    status_check: bool = False
    canceled_by: Words = field(default=(), name="cancelled_by")  # who outside the fire service may ask to cancel it
    protected: Literal["", "always", "if injured"] = ""  # only a fire officer can reduce its response


class Response(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The units that go."""

    name: str
    needs: Needs = {}
    notify: Words = ()
    logged_only: bool = False  # no unit goes


class Addition(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What a response includes, whatever its nature, when the call has all of some findings."""

    when: Annotated[tuple[CallFinding, ...], Meta(min_length=1)]
    beside_other_work: bool = False  # not for a call that one kind of unit answers
    name: str = ""
    needs: Needs = {}
    notify: Words = ()
    caution: str = ""


class NeedPolicy(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What meets a need. One that is not listed is met by the unit type of its name."""

    name: str = ""
    types: Words = ()
    equipment: str = ""
    shared: bool = False  # a unit can meet it as well as another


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
