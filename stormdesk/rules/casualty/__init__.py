"""A multiple-victim incident: whom to call, which hospitals can take whom, and where patients should go."""
