"""What can be done at a spot on the map."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.roads import Blockage, RoadMap
from stormdesk.ui.map.marks import MapMark, Path
from stormdesk.ui.shell.session import Session


class Target(NamedTuple):
    point: Point
    mark: MapMark | None
    roads: RoadMap | None

    @property
    def where(self) -> str:
        return f"{self.point[0]:.6f}, {self.point[1]:.6f}"

    @property
    def blockage(self) -> Blockage | None:
        """Of the point as the command will read it, so that what is shown is what is closed."""
        return self.roads.blockage((round(self.point[0], 6), round(self.point[1], 6))) if self.roads else None


class Deed(NamedTuple):
    words: str
    do: Callable[[], object]
    lit: Sequence[Path] = ()


class Tool(NamedTuple):
    label: str
    prompt: str
    deed: Callable[[Session, Target], Deed | None]  # None where it can do nothing
    usable: Callable[[Session], object] = lambda session: True


def _scene(session: Session, target: Target) -> Deed | None:
    if not (situation := session.situation):
        return None
    return Deed(f"Put the scene of {situation.incident.label} here", lambda: session.act("scene", where=target.where))


def _incident(session: Session, target: Target) -> Deed:
    return Deed("New incident here…", lambda: session.ask("mci", where=target.where))


def _place_call(session: Session, target: Target) -> Deed | None:
    if not (call := session.call):
        return None
    values = {"call": call.number, "field": "coordinates", "value": target.where}
    return Deed(f"Put call {call.number} here", lambda: session.act("correct", **values))


def _new_call(session: Session, target: Target) -> Deed:
    return Deed("New call here…", lambda: session.ask("call", address=target.where))


def _close(session: Session, target: Target) -> Deed | None:
    if not (blockage := target.blockage):
        return None
    return Deed(f"Close {blockage.name}", lambda: session.act("road-close", where=target.where), blockage.lines)


def _reopen(session: Session, target: Target) -> Deed | None:
    """A closure is picked by its sign, or anywhere along what it shuts."""
    mark, here = target.mark, target.blockage
    for _, said in session.op.roads.closures.values():
        shut = target.roads.blockage(said.point, said.street) if target.roads else None
        along = shut and here and (shut.stretches & here.stretches or shut.nodes & here.nodes)
        if mark.key == str(said.number) if mark and mark.kind == "closure" else along:
            reopen = partial(session.act, "road-open", closure=str(said.number))
            return Deed(f"Reopen {said.name}", reopen, shut.lines if shut else ())
    return None


def _save(session: Session, target: Target) -> Deed:
    return Deed("Save this place…", lambda: session.ask("place", where=target.where))


TOOLS = (
    Tool("Place scene", "Click where the scene is", _scene, lambda session: session.situation),
    Tool("Incident here", "Click where the new incident is", _incident),
    Tool("Place call", "Click where the selected call is", _place_call, lambda session: session.call),
    Tool("Call here", "Click where the new call is", _new_call),
    Tool("Close road", "Click the road to close", _close, lambda session: session.op.roads.loaded),
    Tool("Reopen road", "Click the closure to reopen", _reopen, lambda session: session.op.roads.closures),
    Tool("Save place", "Click the place to save", _save),
)
