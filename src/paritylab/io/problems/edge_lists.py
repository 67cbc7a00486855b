"""Read the formats that list one term on each line: biqmac, orlib, rudy, qbsolv and coo."""

from paritylab.io.problems.listings import Listing, Term, labelled_quadratic, stated_vartype
from paritylab.io.problems.polynomial_files import Polynomial
from paritylab.io.problems.printed import is_printed, read_printed
from paritylab.io.problems.source import Source
from paritylab.io.text.cells import Row, doubt, fault
from paritylab.problems.quadratic import Quadratic
from paritylab.support.errors import InputError

_MOST_IDLE_NODES = 512


def _chosen_problem(listing: Listing, number: int | None) -> list[Row]:
    """Return the rows of one problem, from a file that may start with its number of problems."""
    first, *rows = listing.rows
    starts = [n for n, row in enumerate(rows) if len(row.cells) == 2]
    if len(first.cells) != 1 or starts[:1] != [0]:
        starts = [0]
        rows = listing.rows
    else:
        listing.check_count(first, 0, len(starts), "problems")
    if (number is None and len(starts) > 1) or (number or 1) > len(starts):
        held = {1: "one problem", 2: "two problems"}.get(len(starts), f"{len(starts)} problems")
        raise InputError(
            f"{listing.path} holds {held}; pick one with --problem-number, from 1 to "
            f"{len(starts)}"
            + (" (OR-Library's own are maximised, as orlib does)" if len(starts) > 1 else "")
        )
    index = (number or 1) - 1
    return rows[starts[index] : [*starts, len(rows)][index + 1]]


def _sized(listing: Listing, number: int | None, cure: str = "") -> tuple[range, list[Term]]:
    """Read the labels and terms of a problem that starts with `n m` and counts from 1."""
    header, *rows = _chosen_problem(listing, number)
    if len(header.cells) != 2:
        raise fault(
            listing.path, header.line, f"this format starts with a line `n m`; add it{cure}"
        )
    labels = range(1, listing.variables(header, 0) + 1)
    terms = list(listing.terms(rows, labels))
    listing.check_count(header, 1, len(terms), "terms")
    return labels, terms


def _half_of_a_matrix(listing: Listing, source: Source, maximize: bool) -> Quadratic:
    labels, terms = _sized(listing, source.number)
    listing.mention_constants(but_for_offset=True)
    quadratic = Quadratic(labels, binary=True, offset=listing.offset(), maximize=maximize)
    for i, j, value in terms:
        quadratic.add(i, j, value if i == j else 2 * value)
    return quadratic


def read_biqmac(source: Source) -> Quadratic:
    listing = Listing(source.path, source.text)
    quadratic = _half_of_a_matrix(listing, source, maximize=False)
    if len(listing.rows[0].cells) == 1 and source.maximize is None:
        doubt(
            source.path,
            "it is laid out as in the OR-Library, whose problems are maximised, and biqmac "
            "minimises; say which is meant with --maximize or --minimize",
        )
    return quadratic


def read_orlib(source: Source) -> Quadratic:
    return _half_of_a_matrix(Listing(source.path, source.text), source, maximize=True)


def read_rudy(source: Source) -> Quadratic:
    listing = Listing(source.path, source.text)
    cure = ", or use the format edgelist, which maximises the same cut without that line"
    labels, edges = _sized(listing, source.number, cure)
    listing.mention_constants()
    return Quadratic.cut(labels, edges)


def read_qbsolv(source: Source) -> Quadratic:
    """Read qbsolv. If maxNodes is that of a whole chip, only the nodes that occur count."""
    listing = Listing(source.path, source.text, lettered=True)
    header, *rows = listing.rows
    if len(header.cells) != 6 or header.cells[1].lower() != "qubo":
        message = "qbsolv files start with `p qubo 0 maxNodes nNodes nCouplers`"
        raise fault(source.path, header.line, message)
    labels = range(listing.count(header, 3, "maxNodes"))
    terms = list(listing.terms(rows, labels))
    nodes = sum(i == j for i, j, _ in terms)
    listing.check_count(header, 4, nodes, "nodes")
    listing.check_count(header, 5, len(terms) - nodes, "couplers")
    listing.mention_constants()
    known = labels if labels.stop <= _MOST_IDLE_NODES else ()
    return labelled_quadratic(source.path, terms, binary=True, labels=known)


def read_coo(source: Source) -> Quadratic | Polynomial:
    """Read coo. The variables are those that occur, and are spins unless a vartype is given."""
    if is_printed(source.text):
        return read_printed(source)
    listing = Listing(source.path, source.text, names=True)
    vartype = stated_vartype(source.path, listing.comments, source.vartype)
    terms = list(listing.named_terms() if listing.is_named else listing.terms(listing.rows, None))
    quadratic = labelled_quadratic(source.path, terms, vartype == "binary")
    listing.mention_constants()
    if listing.is_named and vartype is None and quadratic.linear.any():
        message = "it is read over spins, though a QUBO is written in the same way"
        doubt(source.path, f"{message}; say which it is with --vartype spin or --vartype binary")
    i, j, value = terms[0]
    if not listing.is_named and i == j == quadratic.labels[-1] and value == len(terms) - 1 > 2:
        message = "this is read as a linear term, but looks like the size of a matrix"
        doubt(source.path, f"{message}; if it is, delete the line", listing.rows[0].line)
    return quadratic
