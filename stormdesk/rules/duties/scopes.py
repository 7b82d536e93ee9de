"""The things that a rule can be about, and what its function is given for each."""

from datetime import date, datetime

from msgspec import Struct

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.messages.message import Thread
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.situation import Casualties, Situation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties.blanks import CALL_BLANKS, UNIT_BLANKS
from stormdesk.rules.duties.rule import Scope


class Crew(Struct, frozen=True):
    """A unit, with the policy to judge it by."""

    unit: Unit
    policy: Policy
    with_past: bool  # false if only duties that are still owed are wanted, so that its earlier calls can be skipped


class MaydayProcedure(Struct, frozen=True):
    """A Mayday, with the policy to work it by."""

    mayday: Mayday
    policy: Policy


class PolicyDay(Struct, frozen=True):
    """A date, with the policy in force on it."""

    date: date
    policy: Policy


# Any call. The duties lapse when the call ends, unless their rule `outlasts` it.
CALL: Scope[CallProcedure] = Scope(CALL_BLANKS)
# A call that is open or was ever prompted for re-triage. These rules say for themselves when their duties lapse.
WAITING_CALL: Scope[CallProcedure] = Scope(CALL_BLANKS)
# Any call, once two stations have made entries without seeing each other's.
CALL_CLASH: Scope[CallProcedure] = Scope(CALL_BLANKS)

CREW: Scope[Crew] = Scope(UNIT_BLANKS)  # any unit, for rules that need the whole policy
UNIT: Scope[Unit] = Scope(UNIT_BLANKS)  # any unit
OUR_UNIT: Scope[Unit] = Scope(UNIT_BLANKS)  # one of the agency's own

MAYDAY: Scope[MaydayProcedure] = Scope(CALL_BLANKS)
INCIDENT: Scope[Situation] = Scope(("incident",))
THREAD: Scope[Thread] = Scope()  # the messages that carry one piece of news to one recipient
DISTRICT: Scope[Policy] = Scope()
DAY: Scope[PolicyDay] = Scope()

PATIENT_CLASH: Scope[Casualties] = Scope()  # the patients of every incident together, once stations have diverged
UNDO_CLASH: Scope[None] = Scope()
CLOCKS: Scope[datetime | None] = Scope()  # the present hour while this computer's clock is in doubt, and else None
