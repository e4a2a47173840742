"""Polynomials as text in the generators v0, v1, ..., which both engines and FLINT read and write."""

from __future__ import annotations

import re

from bsato_backends.algebra import Algebra, Element
from bsato_backends.errors import EngineError

# Singular packs exponents into 16 bits in its larger rings.
MAX_EXPONENT = 30_000

_POLYNOMIAL = re.compile(r"[-+*/^()v0-9 ]+")
_TERM = re.compile(r"[-+]?[^-+]+")
_POWER = re.compile(r"v\d+(?:\^\d+)?")
_GROUP = 48


def write(element: Element, places: dict[str, int] | None = None) -> str:
    """Return the symbol as text. `places` gives each generator's place within a monomial."""
    if max(element.symbol.degrees(), default=0) > MAX_EXPONENT:
        raise EngineError(f"an exponent exceeds the engines' limit of {MAX_EXPONENT}")
    terms = _TERM.findall(str(element.symbol).replace(" ", ""))
    if places:
        terms = [_arranged(term, places) for term in terms]
    while len(terms) > _GROUP:  # an interpreter needs quadratic time for one long sum
        groups = range(0, len(terms), _GROUP)
        terms = ["+(" + "".join(terms[i : i + _GROUP]).removeprefix("+") + ")" for i in groups]
    return "".join(terms).removeprefix("+")


def _arranged(term: str, places: dict[str, int]) -> str:
    powers = sorted(_POWER.findall(term), key=lambda power: places[power.partition("^")[0]])
    return term.partition("v")[0] + "*".join(powers)


def read(text: str, algebra: Algebra) -> Element:
    try:
        if _POLYNOMIAL.fullmatch(text):
            return Element(algebra, type(algebra(0).symbol)(text, algebra.context))
    except ValueError:
        pass
    raise EngineError(f"the engine's answer is not a polynomial: {text[:80]}")
