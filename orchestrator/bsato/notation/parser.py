"""Read polynomials and operators. Nothing is evaluated but sums, products and powers of known size."""

from __future__ import annotations

from fractions import Fraction
from math import comb, prod

from flint import fmpq, fmpz

from bsato.errors import InputError
from bsato.notation.names import FUNCTIONS, MAX_WORD, digits_are_indices, readings, spelled
from bsato.notation.tokens import Token, error_at, tokenize
from bsato_backends.algebra import Algebra, Element, to_fraction

MAX_NESTING = 100
MAX_EXPONENT = 10_000
MAX_TERMS = 200_000
MAX_BITS = 400_000_000  # of all coefficients that one text makes us compute

_CLOSING = {"(": ")", "[": "]", "{": "}"}


def _height(element: Element) -> int:
    """Return a bound on the bits that one more factor `element` adds to a coefficient."""
    return (
        max((int(c.height_bits()) for c in element.symbol.coeffs()), default=0)
        + (len(element) - 1).bit_length()
    )


class _Parser:
    def __init__(self, text: str, algebra: Algebra) -> None:
        self.text, self.algebra = text, algebra
        self.tokens = tokenize(text)
        self.names = {label: name for name, label in algebra.labels.items()}
        self.exponents = not digits_are_indices(self.tokens)
        self.next = self.depth = self.bits = 0

    def fail(self, token: Token, cause: str) -> InputError:
        return error_at(self.text, token.position, cause)

    def peek(self) -> Token:
        return self.tokens[self.next]

    def take(self, *kinds: str) -> Token | None:
        if (token := self.peek()).kind not in kinds:
            return None
        self.next += 1
        return token

    def sum(self) -> Element:
        terms = [self.product()]
        while self.peek().kind in ("+", "-"):
            terms.append(self.product())
        while len(terms) > 1:  # in pairs, since one long sum takes quadratic time
            terms = [sum(terms[i + 1 : i + 2], terms[i]) for i in range(0, len(terms), 2)]
        if len(terms[0]) > MAX_TERMS:
            raise self.fail(self.peek(), f"this has more terms than the limit of {MAX_TERMS}")
        return terms[0]

    def sign(self) -> int:
        sign = 1
        while token := self.take("+", "-"):
            sign = -sign if token.kind == "-" else sign
        return sign

    def product(self) -> Element:
        value = self.sign() * self.power()
        while True:
            token = self.peek()
            if self.take("/"):
                value = self.divide(value, self.sign() * self.power(), token)
            elif self.take("*"):
                value = self.multiply(value, self.sign() * self.power(), token)
            elif token.kind in ("word", "frac", *_CLOSING):
                value = self.multiply(value, self.power(), token)
            elif token.kind == "number":
                raise self.fail(token, f"an operator such as * or ^ is missing before {token.text[:20]}")
            else:
                return value

    def power(self) -> Element:
        prefix = self.algebra(1)
        if word := self.take("word"):
            *others, (name, power) = self.factors(word)
            for other, k in others:  # in xy^2 the exponent belongs to y
                prefix = self.multiply(prefix, self.raised(self.algebra[other], k, word), word)
            base = self.raised(self.algebra[name], power, word)
        else:
            base = self.atom()
        if caret := self.take("^"):
            token, sign = self.peek(), self.sign()
            exponent = None if self.peek().kind == "word" else self.atom()
            if exponent is None or not exponent.is_constant or exponent.constant_term.q != 1:
                raise self.fail(token, "not a polynomial: an exponent must be a whole number")
            k = sign * int(exponent.constant_term)
            if k < 0 and not base.is_constant:
                raise self.fail(token, "not a polynomial: the exponent is negative")
            base = self.raised(base if k >= 0 else self.divide(self.algebra(1), base, caret), abs(k), token)
            if again := self.take("^"):
                raise self.fail(again, "a^b^c could be (a^b)^c or a^(b^c): add parentheses")
        return prefix * base

    def factors(self, word: Token) -> list[tuple[str, int]]:
        found = readings(word.text, tuple(self.names), self.exponents) if len(word.text) <= MAX_WORD else []
        if len(found) > 1:
            raise self.fail(word, f"{word.text} could be {spelled(found[0])} or {spelled(found[1])}")
        if word.text.partition("(")[0] in FUNCTIONS and word.text not in self.names:
            raise self.fail(word, f"{word.text} is a function, and the input must be a polynomial")
        if not found:
            allowed = f"the variables {', '.join(self.names)}" if self.names else "numbers"
            raise self.fail(word, f"{word.text[:40]} is not among {allowed}")
        return [(self.names[label], power) for label, power in found[0]]

    def atom(self) -> Element:
        token = self.peek()
        if self.take("number"):
            whole, _, decimals = token.text.partition(".")
            return self.algebra(fmpq(fmpz(whole + decimals), fmpz(10) ** len(decimals)))
        if self.take("frac"):
            return self.divide(self.group(), self.group(), token)
        return self.group()

    def group(self) -> Element:
        if not (opening := self.take(*_CLOSING)):
            found = "the text ends" if self.peek().kind == "end" else f"found {self.peek().text[:20]!r}"
            raise self.fail(self.peek(), f"expected a number, a variable or a bracket, but {found}")
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.fail(opening, f"brackets are nested deeper than the limit of {MAX_NESTING}")
        value = self.sum()
        self.depth -= 1
        if not self.take(_CLOSING[opening.kind]):
            raise self.fail(opening, f"this {opening.kind!r} is not closed by {_CLOSING[opening.kind]!r}")
        return value

    def divide(self, numerator: Element, denominator: Element, token: Token) -> Element:
        if not denominator.is_constant:
            raise self.fail(token, "not a polynomial: only a number may be a denominator")
        if not denominator:
            raise self.fail(token, "division by zero")
        return self.multiply(numerator, self.algebra(1) / denominator, token)

    def multiply(self, left: Element, right: Element, token: Token) -> Element:
        degrees = [int(a + b) for a, b in zip(left.symbol.degrees(), right.symbol.degrees())]
        terms = len(left) * len(right)
        if left.involves(self.algebra.derivations):  # Leibniz's rule adds terms
            pairs = zip(self.algebra.variables, self.algebra.derivations)
            terms *= prod(max(min(right.degree(x), left.degree(d)), 0) + 1 for x, d in pairs)
        self.bits += terms
        self.admit(terms, degrees, left.degree() + right.degree(), _height(left) + _height(right), token)
        return left * right

    def raised(self, base: Element, k: int, token: Token) -> Element:
        if k > MAX_EXPONENT:
            raise self.fail(token, f"the exponent exceeds the limit of {MAX_EXPONENT}")
        if k < 2 or not base:
            return base**k
        if base.involves(self.algebra.derivations) and base.involves(self.algebra.variables):
            terms, height = MAX_BITS, (_height(base) + base.degree() * k.bit_length()) * k * k
        else:
            terms, height = comb(k + len(base) - 1, k), _height(base) * k
        self.admit(terms, [int(d) * k for d in base.symbol.degrees()], base.degree() * k, height, token)
        return base**k

    def admit(self, terms: int, degrees: list[int], degree: int, height: int, token: Token) -> None:
        """Refuse a result, before it is computed, by bounds on its size."""
        degrees = [d for d in degrees if d > 0]
        if max(degrees, default=0) > MAX_EXPONENT:
            raise self.fail(token, f"an exponent exceeds the limit of {MAX_EXPONENT}")
        if terms > 1:
            terms = min(terms, prod(d + 1 for d in degrees), comb(degree + len(degrees), degree))
        if terms > MAX_TERMS:
            raise self.fail(token, f"this may expand to more terms than the limit of {MAX_TERMS}")
        self.bits += terms * (height + 64)
        if self.bits > MAX_BITS:
            raise self.fail(token, f"the coefficients would exceed the limit of {MAX_BITS // 8_000_000} MB")


def parse(text: str, algebra: Algebra) -> Element:
    """Return the element of `algebra` that `text` spells.

    >>> parse("2x² − 0.5 xy^{3}", Algebra(("x", "y")))
    -1/2*x*y^3+2*x^2
    """
    parser = _Parser(text, algebra)
    value = parser.sum()
    if (token := parser.peek()).kind != "end":
        raise parser.fail(token, f"unexpected {token.text!r}")
    return value


def parse_number(text: str) -> Fraction:
    return to_fraction(parse(text, Algebra(())).constant_term)
