"""Text, SymPy, LaTeX and JSON, in and out."""
