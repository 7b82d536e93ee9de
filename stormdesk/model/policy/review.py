"""How a policy's duties and response times are judged afterward."""

from typing import Annotated

from msgspec import Meta, Struct, field

Seconds = Annotated[int, Meta(ge=0, le=86_400)]  # 0 for no target


class Targets(Struct, frozen=True, kw_only=True):
    """The seconds that each step of a response should take."""

    name: str = ""  # of the standard that they come from
    percent: Annotated[int, Meta(ge=1, le=100)] = 90  # of cases that should meet each target
    processing: Seconds = 0
    turnout_fire: Seconds = 0
    turnout_ems: Seconds = 0
    travel: Seconds = 0  # of the first unit to arrive
    ems_types: tuple[str, ...] = ()  # the call types that are EMS
    least: Annotated[int, Meta(ge=1)] = 10  # with fewer times than this, no finding is drawn


class RuleReview(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """How the after-action report names and judges one duty rule."""

    title: str
    capability: str
    allow: Annotated[float, Meta(ge=0, le=100_000)] = 1  # minutes after it is due that are still on time
    weight: Annotated[int, Meta(ge=0, le=100)] = 0  # how grave a lapse is; 0 draws no finding
    noun: str = ""  # what its findings count, such as "time check"
    fault: str = ""  # follows the noun in a lapse: "came late"
    praise: str = ""  # follows the noun in a strength: "was made on time"
    ticked: bool = False  # only a tick shows that it was done, so one not ticked is not recorded
    from_times: bool = False  # CAD's times are enough to judge it by


class ReviewPolicy(Struct, frozen=True, kw_only=True):
    """The `review` table of a policy."""

    capabilities: dict[str, str] = {}  # the name of each thing that the report rates
    targets: Targets = field(default_factory=Targets)
    rules: dict[str, RuleReview] = {}
    repeat_minutes: dict[str, float] = {}  # by priority: how long a call reported again may go with no unit
