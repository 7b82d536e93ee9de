"""The kinds of road that the map draws, beside the kinds of scenery."""

HIGHWAY = "highway"
MAIN_ROAD = "main road"
THROUGH_ROAD = "through road"
STREET = "street"
HOUSE = "house"  # an address with no neighbor to be joined to, which is all that is known of its street there
LANE = "lane"

ROAD_KINDS = (HIGHWAY, MAIN_ROAD, THROUGH_ROAD, STREET, HOUSE, LANE)  # with the biggest first
BY_RANK = (HIGHWAY, MAIN_ROAD, THROUGH_ROAD, STREET, LANE)  # by a stretch's rank
