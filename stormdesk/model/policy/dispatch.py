"""The dispatch part of a policy: who is told, who may cancel, and how the radio is worked."""

from typing import Annotated

from msgspec import Meta, Struct

from stormdesk.model.policy.responses import Needs, Words


class Notification(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """An outside party who is told of a call. One whose key is a call type's utility is told of every such call."""

    name: str
    on: bool = True
    names: Words = ()  # what a contact list may call the role
    eta: bool = False  # it is asked when it will arrive
    script: str = ""  # what to say, in place of the duty's own script
    while_open: bool = False  # it is asked to the scene, so there is no point in telling it once the call has ended


class Asker(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Somebody who may want a call canceled."""

    names: Words = ()
    officer: bool = False  # of the fire service, and so decides
    must_give: str = ""  # such as a passcode


class CancelPolicy(Struct, frozen=True, kw_only=True):
    """The rules for who may cancel a call or release its units."""

    restricted: bool = False  # only command releases units, and outsiders cancel only what a nature allows
    protects: bool = False  # whether a nature's `protected` counts
    askers: dict[str, Asker] = {}
    only_outsider: Words = ()  # askers whose natures the dispatcher may not cancel alone
    injury: Words = ()  # phrases that report an injury


class RadioPolicy(Struct, frozen=True, kw_only=True):
    """How the desk speaks on the radio, and which notes it passes on to crews."""

    dispatch: str = "Dispatch"  # how the desk names itself
    hail: str = "$called from $caller"
    channels: Words = ()  # operations channels
    medevac: str = ""  # the frequency to give a helicopter
    tone_test: Annotated[str, Meta(pattern=r"^([01]\d|2[0-3]):[0-5]\d$")] = "18:00"
    mayday_test_day: Annotated[int, Meta(ge=0, le=28)] = 1
    safety: Words = ()  # phrases that mark a note as safety information
    notes_are_information: bool = True  # until the first unit arrives
    first_unit_hears: bool = False  # information goes on the air to the first unit that responds, with an MDC or not
    grave: Words = ()  # phrases that say things are worse, which a crew that knows of the threat must still hear
    people: Words = ()  # at a fire, a note with one of these phrases may mean that people are inside
    people_safe: Words = ()  # phrases that say that those people are safe
    working: Words = ()  # phrases that report a working incident
    words: dict[str, Words] = {}  # the agency's own radio talk: for each meaning, more phrases that say it
    ignored: Words = ()  # shipped phrases of radio talk that mean something else here


class Step(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One line of the Mayday checklist."""

    words: str
    on: bool = True
    script: str = ""
    alarm: bool = False  # doing it strikes the next alarm
    needs: Needs = {}  # doing it special-calls these
