"""Commands that send units and keep their crews safe."""
