"""Placing an address on the map.

An imported file's `records` are packed into a blob (`packing`), and read back as a `book`, one street at a time.
`houses` and `crossings` look along those streets, and `deciding` says whether what they found is sure. Other packages
ask the `finder`, which is `board.places`.
"""
