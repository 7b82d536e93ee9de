"""The reports on a multiple-victim incident."""
