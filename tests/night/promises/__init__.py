"""The promises. A check is given a step, and yields a cause and its particulars for each thing that is wrong."""

from tests.night.promises import (
    duties,
    free_units,
    more_help,
    nothing_vanishes,
    one_answer,
    own_replies,
    paper,
    sent_once,
    somewhere,
)

PROMISES = {
    "1. More bad news never means less help": more_help.CHECKS,
    "2. What needs a person is a duty": duties.CHECKS,
    "3. Nothing that another station built on vanishes": nothing_vanishes.CHECKS,
    "4. Free means free": free_units.CHECKS,
    "5. Everyone is somewhere": somewhere.CHECKS,
    "6. One answer": one_answer.CHECKS,
    "7. Paper claims only what the record shows": paper.CHECKS,
    "8. Nothing is sent twice, and sent is not reached": sent_once.CHECKS,
    "9. A reply changes only its own sender's state": own_replies.CHECKS,
}
