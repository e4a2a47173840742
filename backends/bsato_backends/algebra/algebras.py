"""Polynomial rings and rings of differential operators, over Q or modulo a prime.

A name that begins with "@" is one of ours, so it cannot collide with a user's variable.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from flint import fmpq_mpoly_ctx, nmod, nmod_mpoly_ctx

from bsato_backends.algebra.elements import Element, Monomial, Scalar, to_fmpq

S = "@s"
H = "@h"


def derivation(variable: str) -> str:
    """Return the name of the derivation of `variable`."""
    return f"@D{variable}"


@dataclass(frozen=True)
class Algebra:
    """K[variables, central], with the derivations of `variables` if `weyl` is set.

    Each pair (t, s) in `shifts` adds two generators with s*t = t*s + t. With a `homogenizer` k > 0
    there is a central h, and Dx*x = x*Dx + h^k.
    """

    variables: tuple[str, ...]
    weyl: bool = False
    central: tuple[str, ...] = ()
    shifts: tuple[tuple[str, str], ...] = ()
    homogenizer: int = 0
    characteristic: int = 0

    @cached_property
    def derivations(self) -> tuple[str, ...]:
        return tuple(map(derivation, self.variables)) if self.weyl else ()

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All generators, in the order in which a monomial multiplies them."""
        shifts = (name for pair in self.shifts for name in pair)
        return (*self.variables, *self.derivations, *shifts, *self.central, *[H] * bool(self.homogenizer))

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    @cached_property
    def labels(self) -> dict[str, str]:
        """The printed name of each generator. Ours give way to the user's: s becomes s_."""
        taken = {name for name in self.names if not name.startswith("@")}
        labels: dict[str, str] = {}
        for name in self.names:
            label = name
            if name.startswith("@"):
                label = "D" + labels[name[2:]] if name in self.derivations else name[1:]
                while label in taken:
                    label += "_"
                taken.add(label)
            labels[name] = label
        return labels

    @cached_property
    def context(self) -> Any:
        """FLINT's ring for the elements' normally ordered symbols, in generators v0, v1, ..."""
        names = tuple(f"v{i}" for i in range(len(self.names)))
        if self.characteristic:
            return nmod_mpoly_ctx.get(names, modulus=self.characteristic, ordering="degrevlex")
        return fmpq_mpoly_ctx.get(names, ordering="degrevlex")

    @property
    def is_commutative(self) -> bool:
        return not (self.derivations or self.shifts)

    def __getitem__(self, name: str) -> Element:
        return Element(self, self.context.gen(self.index[name]))

    def __call__(self, value: Scalar) -> Element:
        return Element(self, self.context.constant(self.scalar(value)))

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.variables, self.weyl, self.central, self.shifts, self.homogenizer, self.characteristic
        return Algebra, fields

    def scalar(self, value: Scalar) -> Any:
        """Return `value` as FLINT's coefficient; ZeroDivisionError if the prime divides its denominator."""
        if isinstance(value, nmod):
            return value
        return nmod(to_fmpq(value), self.characteristic) if self.characteristic else to_fmpq(value)

    def element(self, terms: Mapping[Monomial, Scalar]) -> Element:
        return Element(self, self.context.from_dict({m: self.scalar(c) for m, c in terms.items()}))

    def monomial(self, exponents: Mapping[str, int]) -> Element:
        return self.element({tuple(exponents.get(name, 0) for name in self.names): 1})

    def modulo(self, prime: int) -> Algebra:
        return replace(self, characteristic=prime)

    def adjoin(self, *central: str) -> Algebra:
        return replace(self, central=(*self.central, *(c for c in central if c not in self.index)))

    def without(self, *names: str) -> Algebra:
        """Return the subalgebra that lacks `names`, with their derivations and shifts."""
        return replace(
            self,
            variables=tuple(x for x in self.variables if x not in names),
            central=tuple(c for c in self.central if c not in names),
            shifts=tuple(pair for pair in self.shifts if not set(pair) & set(names)),
        )

    def operators(self, *central: str) -> Algebra:
        """Return the Weyl algebra on the same variables, with more central generators."""
        return replace(self, weyl=True).adjoin(*central)

    def functions(self) -> Algebra:
        """Return the commutative subalgebra of the variables and the central generators."""
        return Algebra(self.variables, central=self.central, characteristic=self.characteristic)
