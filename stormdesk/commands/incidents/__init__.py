"""Commands for a multiple-victim incident."""
