"""Check a placed layout against its definition. Nothing here is shared with the searches."""

from collections.abc import Iterable, Sequence


class WrongLayoutError(AssertionError):
    """A fault of the compiler, and never of its user."""


def _rank(rows: Iterable[Iterable[int]]) -> int:
    """Compute the rank over GF(2) of rows that are given as the sets of their ones."""
    pivots: dict[int, frozenset[int]] = {}
    for row in map(frozenset, rows):
        while row and max(row) in pivots:
            row ^= pivots[max(row)]
        if row:
            pivots[max(row)] = row
    return len(pivots)


def verify(
    wanted: Sequence[Sequence[int]],
    terms: Sequence[Sequence[int]],
    positions: Sequence[Sequence[int]],
    checks: Sequence[Sequence[int]],
    dead: Sequence[Sequence[int]] = (),
) -> None:
    """Check that qubits which hold ``terms`` form a valid layout of the ``wanted`` terms."""
    if len(set(map(tuple, positions))) != len(terms):
        raise WrongLayoutError("two qubits share a cell")
    if set(map(tuple, positions)) & set(map(tuple, dead)):
        raise WrongLayoutError("a qubit lies on a dead site")
    if not set(map(frozenset, wanted)) <= set(map(frozenset, terms)):
        raise WrongLayoutError("a term has no qubit")
    squares = set()
    for check in checks:
        rows, columns = ({positions[qubit][axis] for qubit in check} for axis in (0, 1))
        is_square = max(rows) - min(rows) == max(columns) - min(columns) == 1
        if not is_square or len(check) not in (3, 4) or len(set(check)) < len(check):
            raise WrongLayoutError("a check is not three or four qubits of one unit square")
        if (min(rows), min(columns)) in squares:
            raise WrongLayoutError("a square has two checks")
        squares.add((min(rows), min(columns)))
        spins = [spin for qubit in check for spin in terms[qubit]]
        if any(spins.count(spin) % 2 for spin in set(spins)):
            raise WrongLayoutError("a check does not hold on every code state")
    rank = _rank(wanted)
    if _rank([*wanted, *terms]) > rank:
        raise WrongLayoutError("an ancilla is no product of terms")
    if not len(checks) == _rank(checks) == len(terms) - rank:
        raise WrongLayoutError("the checks are dependent, or do not fix the code")
