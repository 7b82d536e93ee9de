"""Addresses for the drill's hospitals and its sheriff, for the tests of messages."""

from msgspec.structs import replace

from stormdesk.model.region.facts import ContactListed, HospitalCorrected
from stormdesk.model.region.hospital import Hospital

SHERIFF = "County sheriff"


def give_addresses(desk):
    """Each hospital gets a mobile number or, in turn, an e-mail address. No contact but the sheriff has either."""
    facts = []
    for place, key in enumerate(sorted(desk.op.hospitals)):
        address = Hospital(id=key, mobile=f"815-555-01{place:02}", email="")
        if place % 2:
            address = Hospital(id=key, email=f"ed@{key.lower()}.example")
        facts.append(HospitalCorrected(address))
    for key, contact in desk.op.contacts.items():
        mobile = "815-555-0199" if key == SHERIFF.casefold() else ""
        facts.append(ContactListed(replace(contact, mobile=mobile, email="")))
    desk.write(lambda ctx: ctx.outcome("Addresses given", *facts))
