"""The speed targets, measured beside their peers. Run `make bench`."""
