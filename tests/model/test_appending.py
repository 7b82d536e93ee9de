"""An action at the end of a story is folded onto what was there, and must give what a fold from the start gives."""

from copy import deepcopy

from stormdesk.model.operation import Operation

LINES = (
    "mci 12 bus crash @ 41.0, -88.0",
    "count 3 4 5",
    "children 1 0 0",
    "patient red T1 child ; leg injury",
    "patient yellow T2",
    "send T1 ; M1",
    "amend T1 vehicle M2",
    "retriage T2 red",
    "[-3] patient green T3",
    "arrived T1",
    "undo",
    "request two buses",
    "count 4 4 5",
    "standdown",
    "call tree down @ 12 Oak St",
    "note 1 across the road",
    "[-2] note 1 heard earlier",
    "note 1 now on a car",
    "undo",
    "note 1 cleared by a neighbor",
)


def test_each_step_equals_a_fresh_fold_and_leaves_the_step_before_as_it_was(desk, region, run, clock):
    appended = []
    desk.listeners.append(lambda change: appended.append(change.is_appended))
    for line in LINES:
        clock.advance(minutes=5)
        before = [*desk.op.incidents.values(), *desk.op.calls.values()]
        copies = deepcopy(before)
        run(line)
        fresh = Operation(desk.op.ledger.entries)
        assert (desk.op.incidents, desk.op.calls) == (fresh.incidents, fresh.calls), line
        assert before == copies, line
    assert appended == [line != "undo" and not line.startswith("[") for line in LINES]
