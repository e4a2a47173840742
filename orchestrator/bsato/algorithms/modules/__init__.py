"""D-modules of any rank. A module is a non-empty list of relations, which are rows of operators."""
