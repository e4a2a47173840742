"""Singular:Plural as an engine, and its own commands as oracles."""
