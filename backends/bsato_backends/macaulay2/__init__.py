"""Macaulay2 as an engine, and its own commands as oracles."""
