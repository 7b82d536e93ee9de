"""The operation as the public may see it. Reports made from it cannot show what it does not hold."""
