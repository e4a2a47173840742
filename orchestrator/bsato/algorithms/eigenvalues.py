"""The minimal polynomial of a sparse matrix, from its block triangular form."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from bsato.algorithms.context import Context
from bsato.algorithms.linear import matrix, univariate


def _reachable(rows: Sequence[Mapping[int, Any]], context: Context) -> list[int]:
    """Return for each index the bit set of those that a path of non-zero entries leads to (Warshall)."""
    reach = [sum(1 << j for j in {i, *row}) for i, row in enumerate(rows)]
    for k in range(len(rows)):
        context.check()
        bit, through = 1 << k, reach[k]
        reach = [bits | through if bits & bit else bits for bits in reach]
    return reach


def minimal_polynomial_of(rows: Sequence[Mapping[int, Any]], characteristic: int, context: Context) -> Any:
    """Return the minimal polynomial of the square matrix with these non-zero entries."""
    context.step("minimal polynomial")

    def submatrix(indices: Sequence[int]) -> Any:
        context.check()
        return matrix([[rows[i].get(j, 0) for j in indices] for i in indices], characteristic)

    reach = _reachable(rows, context)
    blocks: dict[int, list[int]] = {}
    for i, bits in enumerate(reach):
        blocks.setdefault(bits, []).append(i)
    places: dict[str, tuple[Any, list[tuple[int, int]]]] = {}
    for block in blocks.values():
        for factor, power in submatrix(block).minpoly().factor()[1]:
            places.setdefault(str(factor), (factor, []))[1].append((block[0], power))

    result = univariate([1], characteristic)
    for factor, occurrences in places.values():
        starts = [i for i, _ in occurrences]
        ends = sum(1 << i for i in starts)
        power = max(power for _, power in occurrences)
        if any(reach[i] & ends != 1 << i for i in starts):
            # A Jordan block can span the blocks of this eigenvalue and those on paths between them.
            between = [
                j for j, bits in enumerate(reach) if bits & ends and any(reach[i] >> j & 1 for i in starts)
            ]
            power = next(m for other, m in submatrix(between).minpoly().factor()[1] if other == factor)
        result *= factor**power
    return result
