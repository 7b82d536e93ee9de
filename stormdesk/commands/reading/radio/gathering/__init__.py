"""The second reading of a line, for one that the grammar of clauses could not account for, or would only note.

It takes the units, the call and the action from anywhere in the line. It acts only if there is one action, that action
fits the state of the unit or the call, and no hedge governs it. The other words are kept as its note or outcome.
"""
