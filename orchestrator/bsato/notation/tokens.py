"""Cut a polynomial's text into tokens, whichever of the usual spellings it uses."""

from __future__ import annotations

import re
from typing import NamedTuple

from bsato.errors import InputError

MAX_LENGTH = 2_000_000  # characters

_LOWER_GREEK = """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda
lamda mu nu xi omicron pi rho varrho sigma tau upsilon phi varphi chi psi omega""".split()  # noqa: SIM905
GREEK = frozenset(_LOWER_GREEK + [name.capitalize() for name in _LOWER_GREEK])

_SUPERSCRIPTS, _SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉"
_PLAIN = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS, "0123456789-0123456789")
_SIGNS = {"**": "^", "−": "-", "–": "-", "‐": "-", "·": "*", "⋅": "*", "×": "*", "∗": "*", "÷": "/"}
_SIGNS |= {r"\cdot": "*", r"\times": "*", r"\frac": "frac", r"\dfrac": "frac", r"\tfrac": "frac"}
_LETTER = rf"[^\W\d_{_SUPERSCRIPTS}{_SUBSCRIPTS}¼-¾⅐-⅞]"
_INDEX = rf"_[0-9]+|_\{{\s*[0-9]+\s*\}}|\([0-9]+\)|\[[0-9]+\]|[{_SUBSCRIPTS}]+"
_TOKEN = re.compile(
    rf"""(?P<space>[\s$\u200b\ufeff]+|\\(?:left|right|quad)(?![a-z])|\\[,;! ])
    |(?P<sign>\*\*|\\(?:cdot|times|[dt]?frac)(?![a-z])|[-+*/^()\[\]{{}}−–‐·⋅×∗÷])
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+))
    |(?P<superscript>⁻?[{_SUPERSCRIPTS[:-1]}]+)
    |(?P<word>(?P<stem>\\[A-Za-z]+|{_LETTER}(?:{_LETTER}|[0-9]|_(?={_LETTER}))*)(?P<index>{_INDEX})?)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # "number", "word", "frac", "end", or the sign itself
    text: str
    position: int


def error_at(text: str, position: int, cause: str) -> InputError:
    """Return an error that names the position and shows the text around it."""
    start = max(position - 40, 0)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : position + 30])
    return InputError(f"{cause} (position {position + 1})\n  {excerpt}\n  {' ' * (position - start)}^")


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the text has {len(text)} characters, and the limit is {MAX_LENGTH}")
    tokens, position = [], 0
    while position < len(text):
        if not (match := _TOKEN.match(text, position)):
            hint = "; write a decimal with a point" if text[position] == "," else ""
            raise error_at(text, position, f"unexpected character {text[position]!r}{hint}")
        if found := match["sign"]:
            tokens.append(Token(_SIGNS.get(found, found), found, position))
        elif found := match["number"]:
            tokens.append(Token("number", found, position))
        elif found := match["superscript"]:
            digits = found.translate(_PLAIN)
            tokens += [Token("^", "^", position), *[Token("-", "-", position)] * digits.startswith("-")]
            tokens.append(Token("number", digits.lstrip("-"), position))
        elif stem := match["stem"]:
            if stem.startswith("\\") and stem[1:] not in GREEK:
                raise error_at(text, position, f"{stem} has no meaning in a polynomial")
            index = match["index"] or ""
            if not index.startswith("("):
                index = index and "_" + index.translate(_PLAIN).strip("_{}[] \t\n")
            tokens.append(Token("word", stem.lstrip("\\") + index, position))
        position = match.end()
    return [*tokens, Token("end", "", len(text))]
