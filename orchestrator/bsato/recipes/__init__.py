"""Recipes: load, expand, run, compare, cache and report."""
