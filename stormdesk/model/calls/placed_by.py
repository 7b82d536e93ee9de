"""The ways in which a call can get its coordinates. They are stored, and scripts read them, so they never change."""

# Somebody gave the coordinates themselves.
CAD = "cad"  # or any imported file
TYPED = "typed"  # as the call's address
PERSON = "person"  # by a correction, or a click on the map

# They were worked out from the address.
ADDRESS_POINT = "address point"
STREET_RANGE = "street range"
NEIGHBORS = "neighbors"
BLOCK = "block"
CROSSING = "crossing"
SAVED_PLACE = "saved place"
LANDMARK = "landmark"
EARLIER_CALL = "earlier call"
CHOSEN = "chosen"  # by a person, from the places that the address might mean

GIVEN = (CAD, TYPED, PERSON)

WORDS = {
    CAD: "from CAD's coordinates",
    TYPED: "from what was typed",
    PERSON: "by hand",
    ADDRESS_POINT: "from its address point",
    STREET_RANGE: "along the street's numbers",
    NEIGHBORS: "by its neighbors",
    BLOCK: "in the middle of the block",
    CROSSING: "where the streets cross",
    SAVED_PLACE: "from the saved place",
    LANDMARK: "from the landmark",
    EARLIER_CALL: "from an earlier call",
    CHOSEN: "by a person's choice",
}
