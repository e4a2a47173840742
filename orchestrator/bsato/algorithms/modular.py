"""From a race modulo a random prime to an answer that is probable or proved."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from flint import fmpz

from bsato.algorithms.context import Context
from bsato.algorithms.race import Entrant, race, together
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


class _Certification(Generic[T]):
    """Two rounds. The second starts as soon as the first has a clear winner, and runs beside it."""

    def __init__(self, plans: Sequence[Plan[T]], inputs: Sequence[Element]) -> None:
        self.plans, self.inputs = plans, inputs
        self.began = time.monotonic()
        self.lanes: dict[Context, Plan[T]] = {}
        self.winner: Plan[T] | None = None
        self.decided = threading.Event()

    def exact(self, plan: Plan[T], lane: Context) -> tuple[T, int]:
        lane.label = f"{plan.label} over Q"
        return plan.run(0, lane), 0

    def modular(self, plan: Plan[T], round_: int, lane: Context) -> tuple[T, int]:
        self.lanes[lane] = plan
        for prime in islice(primes(lane, self.inputs, f"round {round_}"), ATTEMPTS):
            lane.label = f"{plan.label} mod {prime}"
            with suppress(UnluckyPrimeError, ZeroDivisionError):
                return plan.run(prime, lane), prime
        return self.exact(plan, lane)

    def first(self, context: Context) -> tuple[T, int]:
        entrants = [Entrant(p.label, partial(self.modular, p, 1), p.delay) for p in self.plans]
        index, outcome = race(entrants, context)
        self.winner = self.plans[index]
        self.decided.set()
        return outcome

    def second(self, context: Context) -> tuple[T, int]:
        context.hidden = True
        winner = None
        while not winner:
            context.check()
            self.decided.wait(0.02)
            finishing = (plan for lane, plan in self.lanes.copy().items() if lane.finishing)
            winner = self.winner or next(finishing, None)
        if context.settings.proof:
            return self.proof(winner, context)
        seconds = time.monotonic() - self.began
        head_start = next((start for limit, start in HEAD_STARTS if seconds < limit), 0.0)
        again = Entrant(winner.label, partial(self.modular, winner, 2), head_start)
        exact = [Entrant(winner.label, partial(self.exact, winner))] if head_start else []
        return race([*exact, again], context, patient=True)[1]

    def proof(self, winner: Plan[T], context: Context) -> tuple[T, int]:
        # Coefficients may swell on the winner's way and not on another's.
        plans = [winner, *(plan for plan in self.plans if plan is not winner)][:3]
        delays = [0.0, *(max(plan.delay, 0.2) * 2 for plan in plans[1:])]
        entrants = [Entrant(p.label, partial(self.exact, p), delay) for p, delay in zip(plans, delays)]
        return race(entrants, context, patient=True)[1]


def certified(plans: Sequence[Plan[T]], inputs: Sequence[Element], context: Context) -> T:
    """Race the plans modulo a prime, then repeat the winner: over Q, or modulo a second prime."""
    rounds = _Certification(plans, inputs)
    (answer, first), (confirmation, second) = together([rounds.first, rounds.second], context)
    if not (first and second):
        return answer if second else confirmation
    if confirmation == answer and second != first:
        context.record.primes |= {first, second}
        return answer
    return rounds.proof(rounds.winner or plans[0], context)[0]


def exact(plans: Sequence[Plan[T]], context: Context) -> T:
    """Race the plans over Q."""
    return race([Entrant(plan.label, partial(plan.run, 0), plan.delay) for plan in plans], context)[1]
