"""What is on the map, what a search finds there, and what can be done at a spot. `ui/map` places and draws it."""
