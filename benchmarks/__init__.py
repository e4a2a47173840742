"""Whole-process time and peak memory of bsato beside its peers. Run with `make bench`."""
