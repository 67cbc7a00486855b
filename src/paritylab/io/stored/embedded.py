"""A problem inside the header of a file of readouts, so that the file can be decoded on its own."""

from paritylab.io.layouts.descriptions import plain_label
from paritylab.io.stored import parquet
from paritylab.io.text.literals import as_label
from paritylab.problems.problem import Problem, check_size
from paritylab.support.errors import InputError

MAX_TERMS = 200_000


def problem_header(problem: Problem) -> parquet.Header:
    """A problem of more than ``MAX_TERMS`` is only named, by its digest."""
    header: parquet.Header = {"problem": problem.digest, "K": problem.K}
    if len(problem.terms) <= MAX_TERMS:
        header["whole problem"] = {
            "terms": [((), problem.offset), *problem.terms.items()],
            "labels": plain_label(problem.labels),
            "binary": problem.binary,
            "maximize": problem.maximize,
        }
    return header


def embedded_problem(reader: parquet.Reader) -> Problem | None:
    data = reader.header.get("whole problem")
    if data is None:
        return None
    try:
        terms, labels = (
            {tuple(t): value for t, value in data["terms"]},
            list(map(as_label, data["labels"])),
        )
        check_size(len(labels))
        return Problem.over_spins(terms, labels, data["binary"], data["maximize"])
    except (ValueError, TypeError, KeyError, IndexError):
        raise InputError(f"{reader.path} is damaged; anneal again") from None
