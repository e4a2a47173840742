"""From a race modulo a random prime to an answer that is probable or proved."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from flint import fmpz

from bsato.algorithms.context import Context
from bsato.algorithms.race import Entrant, race
from bsato_backends.algebra import Element

T = TypeVar("T")

ATTEMPTS = 3  # primes that a plan may find unlucky before it works over Q

# If the first prime took less than the first figure, Q gets the second as a head start on another prime.
HEAD_STARTS = ((0.06, 1.0), (0.3, 0.1))


class UnluckyPrimeError(ArithmeticError):
    """A result modulo this prime cannot be the reduction of the true one."""


@dataclass(frozen=True)
class Plan(Generic[T]):
    """One way to the answer. `run` takes the characteristic: a prime, or 0 for Q."""

    label: str
    run: Callable[[int, Context], T]
    delay: float = 0.0


def primes(context: Context, inputs: Iterable[Element], purpose: str = "primes") -> Iterator[int]:
    """Yield random primes between 2^30 and 2^31 that divide no coefficient of `inputs`."""
    numbers = {n for element in inputs for c in element.terms().values() for n in (c.p, c.q)}
    draw = context.random(purpose)
    while True:
        candidate = draw.randrange(2**30, 2**31) | 1
        if fmpz(candidate).is_prime() and all(n % candidate for n in numbers):
            yield candidate


def certified(plans: Sequence[Plan[T]], inputs: Sequence[Element], context: Context) -> T:
    """Race the plans modulo a prime, then repeat the winner: over Q, or modulo a second prime."""

    def modular(plan: Plan[T], round_: int, lane: Context) -> tuple[T, int]:
        for prime in islice(primes(lane, inputs, f"round {round_}"), ATTEMPTS):
            lane.label = f"{plan.label} mod {prime}"
            try:
                return plan.run(prime, lane), prime
            except (UnluckyPrimeError, ZeroDivisionError):
                continue
        return exact(plan, lane)

    def exact(plan: Plan[T], lane: Context) -> tuple[T, int]:
        lane.label = f"{plan.label} over Q"
        return plan.run(0, lane), 0

    began = time.monotonic()
    index, (answer, first) = race([Entrant(p.label, partial(modular, p, 1), p.delay) for p in plans], context)
    if not first:
        return answer
    winner, seconds = plans[index], time.monotonic() - began
    proof = Entrant(winner.label, partial(exact, winner))
    if not context.settings.proof:
        head_start = next((start for limit, start in HEAD_STARTS if seconds < limit), None)
        again = Entrant(winner.label, partial(modular, winner, 2), head_start or 0.0)
        _, (confirmation, second) = race([proof, again] if head_start else [again], context)
        if not second:
            return confirmation
        if confirmation == answer and second != first:
            context.record.primes |= {first, second}
            return answer
    # Coefficients may swell on the winner's way and not on another's.
    rivals = [Entrant(p.label, partial(exact, p), max(p.delay, 0.2) * 2) for p in plans if p is not winner]
    return race([proof, *rivals[:2]], context)[1][0]
