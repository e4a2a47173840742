"""Invariants of singularities that follow from b-functions and the modules around them."""
