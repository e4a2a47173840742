"""The b-function."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from bsato.algorithms.bfunction import planner
from bsato.algorithms.context import Context
from bsato.algorithms.roots import s_plus_one
from bsato.notation.factored import Factored
from bsato.tasks.core import reading
from bsato.tasks.core.kinds import ROOTS, descending, output
from bsato.tasks.core.result import Result
from bsato.tasks.core.task import Task
from bsato_backends.algebra import Algebra, S


@dataclass(frozen=True, kw_only=True, repr=False)
class BFunction(Result):
    """`roots` maps each root to its multiplicity, largest root first."""

    roots: dict[Fraction, int] = output(ROOTS)

    def statements(self) -> dict[str, Any]:
        return {f"b({self.algebra.labels[S]})": Factored.of(self.roots, self.algebra)}


class BFunctionTask(Task[BFunction]):
    """The Bernstein-Sato polynomial: the monic b of least degree with P f^(s+1) = b(s) f^s.

    >>> import bsato
    >>> print(bsato.bfunction("x*y*(x+y)"))
    b(s) = (s+2/3)*(s+1)^2*(s+4/3)
    """

    name = "bfunction"
    result = BFunction
    methods = planner.METHODS

    def __init__(self, f: Any, vars: Any = None, *, reduced: Any = False) -> None:
        self.vars = reading.variables(vars, {"f": f})
        self.f = reading.element(f, "f", Algebra(self.vars))
        self.reduced = reading.flag(reduced, "reduced")
        self.algebra = Algebra(self.vars, central=(S,))
        if not self.f:
            raise reading.refusal("f", "the zero polynomial has no b-function")

    def understood(self) -> dict[str, Any]:
        return {"f": self.f, "reduced": self.reduced}

    def solve(self, context: Context) -> BFunction:
        roots = planner.bfunction(self.f, context)
        return BFunction(roots=descending(roots - s_plus_one() if self.reduced else roots))

    def oracles(self):
        from bsato_backends.singular import native
        return native.bfunction(self.f)

TASK = BFunctionTask
