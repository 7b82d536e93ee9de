"""The hours that units and crews worked, and what they cost."""
