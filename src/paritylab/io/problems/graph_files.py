"""Read graphs for max-cut: DIMACS files, and edge lists as networkx writes them."""

import re
from collections.abc import Hashable, Iterator

from paritylab.io.problems.listings import Listing, numbered_terms
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import (
    Numbers,
    Row,
    comment_in,
    doubt,
    fault,
    is_numeric,
    is_text,
    split,
)
from paritylab.io.text.files import filled_lines
from paritylab.io.text.literals import parse_literal
from paritylab.io.text.names import check_names
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_END_NAMES = {("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst")}
_TUPLE = re.compile(r"\([^()]*+\)")


def read_dimacs(source: Source) -> Quadratic:
    """Read DIMACS. An edge counts once, since many such files list it in both directions."""
    path = source.path
    listing = Listing(source.path, source.text, lettered=True)
    header, *rows = listing.rows
    if len(header.cells) != 4 or header.cells[1].lower() not in ("edge", "edges", "col"):
        raise fault(path, header.line, "a DIMACS graph starts with `p edge nodes edges`; add it")
    labels = range(1, listing.variables(header, 2) + 1)
    edges: dict[tuple[int, int], float] = {}
    lines = [row for row in rows if row.cells[0].lower() != "n"]
    for line, cells in lines:
        if cells[0].lower() != "e" or len(cells) not in (3, 4):
            raise fault(path, line, "an edge is `e i j` or `e i j weight`; mend this line")
        ((i, j, weight),) = listing.terms([Row(line, [*cells, "1"][1:4])], labels)
        if edges.setdefault((min(i, j), max(i, j)), weight) != weight:
            raise fault(path, line, "this edge came earlier with another weight; keep one")
    if listing.count(header, 3, "the number of edges") not in (len(edges), 2 * len(edges)):
        listing.check_count(header, 3, len(lines), "edges")
    if len(lines) < len(rows):
        doubt(path, "the weights of its nodes play no part in a cut, and are left out")
    return Quadratic.cut(labels, [(i, j, weight) for (i, j), weight in edges.items()])


def _edge_rows(source: Source) -> Iterator[Row]:
    """Yield each line's cells, with the weight from its dictionary of attributes if it has one."""
    other_attribute = None
    for number, line in filled_lines(source.path, source.text):
        if comment_in(line) is not None:
            continue
        ends, brace, rest = line.partition("{")
        ends = ends.partition(" #")[0]
        nodes = _TUPLE.findall(ends) if ends.startswith("(") else []  # As on a grid graph.
        cells = nodes + [
            c for c in split(_TUPLE.sub("", ends) if nodes else ends) if c or not nodes
        ]
        if brace:
            attributes = parse_literal(source.path, brace + rest.rstrip('" '), number)
            if not isinstance(attributes, dict):
                raise fault(source.path, number, "an edge's attributes must be a dictionary")
            weights = [value for key, value in attributes.items() if str(key).lower() == "weight"]
            numeric = [key for key, value in attributes.items() if type(value) in (int, float)]
            if numeric and not weights and other_attribute is None:
                other_attribute = str(numeric[0])[:40]
                message = f"this edge has no weight, and counts 1; if {other_attribute!r} is its"
                doubt(source.path, f"{message} weight, rename it", number)
            cells.append(str(weights[0]) if weights else "1")
        if cells:
            yield Row(number, cells)


def _without_headings(rows: list[Row]) -> list[Row]:
    """Drop titles, column names and the index column that pandas writes."""
    is_numbered = bool(rows) and all(map(is_numeric, rows[-1].cells[:2]))
    start = 0
    indexed = False
    for _, cells in rows[:-1]:
        named = [cell.lower() for cell in cells if cell]
        unweighable = len(cells) > 2 and not is_numeric(cells[-1]) and is_text(cells)
        is_header = tuple(named[:2]) in _END_NAMES or not cells[0]
        if not (is_header or len(cells) == 1 or (is_text(cells) and is_numbered) or unweighable):
            break
        if unweighable and not is_header and set(cells[:2]) & set(rows[start + 1].cells[:2]):
            break  # An edge whose weight is spoilt.
        start = start + 1
        indexed = not cells[0]
    return [Row(line, cells[indexed:]) for line, cells in rows[start:]]


def _check_first_line(source: Source, rows: list[Row]) -> None:
    """Warn if the first line looks like the `n m` of a rudy file, which passes for an edge."""
    (line, first), rest = rows[0], rows[1:]
    if len(first) != 2 or first[1] != str(len(rest)) or not first[0].isdecimal():
        return
    nodes = {cell for row in rest for cell in row.cells[:2]}
    if len(rest) < 2 or len(nodes) > float(first[0]):
        return
    message = "this looks like the numbers of nodes and edges, and not like an edge"
    if all(len(row.cells) == 3 for row in rest):
        raise fault(source.path, line, f"{message}; the format rudy reads the same cut with it")
    doubt(source.path, f"{message}; if so, delete the line", line)


def read_edgelist(source: Source) -> Quadratic:
    """Read an edge list. The nodes are those that occur, and the default weight is 1."""
    path = source.path
    rows = _without_headings(list(_edge_rows(source)))
    if not rows:
        raise InputError(f"{path} holds no edges; check the file and its format")
    _check_first_line(source, rows)
    numbers = Numbers(path, rows)
    is_numbered = all(re.fullmatch(r"-?\d{1,18}", c) for row in rows for c in row.cells[:2])
    is_real = not is_numbered and all(is_numeric(c) for row in rows for c in row.cells[:2])
    edges: list[tuple[Hashable, Hashable, float]] = []
    for line, cells in rows:
        if len(cells) not in (2, 3) or not all(cells):
            raise fault(
                path, line, "an edge is `u v`, `u v weight` or `u v {'weight': w}`; mend it"
            )
        u, v = (
            numbers.whole(line, cell, "a node") if is_real else int(cell) if is_numbered else cell
            for cell in cells[:2]
        )
        edges.append((u, v, numbers.real(line, cells[2]) if len(cells) == 3 else 1.0))
    if not (is_numbered or is_real):
        check_names(path, (Row(line, cells[:2]) for line, cells in rows))
    return Quadratic.cut(*numbered_terms(path, edges))
