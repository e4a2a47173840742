"""Stored results as a page, a LaTeX table or CSV. In each, a user's text stays text."""
