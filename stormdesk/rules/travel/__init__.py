"""Drive times: over the loaded roads where there are any, and otherwise by estimate.

An imported map is reduced to stretches of road between junctions (`contraction`), and stored as a blob (`road_blob`).
`roads` holds the stretches and their indexes, `blockage` works out what a closure shuts, and `search` finds the
quickest routes. Other packages ask the `router`, which remembers its answers.
"""
