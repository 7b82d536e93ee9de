"""Reading the other operations that an after-action report is compared with."""

from collections.abc import Sequence
from pathlib import Path

from stormdesk.app.reporting.edition import edition_of
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Progress
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.storm.comparison import Profile, profile_of


def read_profiles(paths: Sequence[Path], desk: Desk, public: bool, progress: Progress) -> tuple[Profile, ...]:
    """Each file is only read. Of two copies of one operation, the first is used."""
    profiles: dict[str, Profile] = {}
    for index, path in enumerate(paths):
        progress(index / len(paths))
        with Desk(path, desk.clock, desk.author, read_only=True) as other:
            operation = other.op.setup.id
            if operation == desk.op.setup.id:
                raise Refusal(f"{path} is this operation, or a copy of it. Pick another to compare it with.")
            if operation not in profiles:
                profiles[operation] = _profile(other, public)
    return tuple(profiles.values())


def _profile(desk: Desk, public: bool) -> Profile:
    edition = edition_of(desk, public)
    if edition.damage:
        raise Refusal(f"{desk.path} is damaged, so its figures may be wrong. Recover it, or leave it out.")
    profile = profile_of(NightFigures(Night(edition.board)))
    if profile is None:
        raise Refusal(f"{desk.path} has no calls or incidents to compare with.")
    return profile
