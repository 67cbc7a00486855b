"""How a stored file names its encoding, so that it can be decoded on its own."""

from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.replicas import MAX_REPLICAS, replica_layout
from paritylab.io.labels import as_label, plain_label
from paritylab.io.layouts.descriptions import COMPILERS_KEYS, described, description
from paritylab.io.stored import parquet
from paritylab.io.stored.models import (
    MODEL_FORMAT,
    model_data,
    model_of_data,
    model_of_format_3,
    problem_of_terms,
    terms_data,
)
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.checks import whole
from paritylab.support.doubts import collected_warnings
from paritylab.support.errors import InputError

TRIANGLE = "triangle"
MAX_TERMS = 200_000


def layout_header(encoding: Encoding) -> parquet.Header:
    """Any layout but the triangle is spelt out."""
    if not encoding.own_layout:
        return {"layout": TRIANGLE}
    layout = description(encoding.own_layout)
    return {"format": 3 if layout.keys() & COMPILERS_KEYS else 2, "layout": layout}


def stored_layout(reader: parquet.Reader) -> Layout | None:
    """None stands for the triangle, which is also the layout of a file that names none."""
    header = reader.header
    if header.get("encoding") == "qac" and "layout" not in header:  # As the workflow samples it.
        try:
            K, replicas = whole("K", header["K"], 1, MAX_VARIABLES), header["replicas"]
            return replica_layout(
                range(K), whole("R", replicas, 1, MAX_REPLICAS), header["penalty"]
            )
        except (KeyError, InputError):
            raise InputError(f"{reader.path} is damaged; sample it again") from None
    try:
        with collected_warnings():  # They were given when it was made.
            return (
                None if header.get("layout", TRIANGLE) == TRIANGLE else described(header["layout"])
            )
    except ValueError as error:
        raise InputError(f"{reader.path} is damaged: {error}") from None


def stored_encoding(reader: parquet.Reader, problem: Problem) -> Encoding:
    """For decoding. A file holds no couplers, so this is no Hamiltonian of chains or replicas."""
    return parity_encoding(problem, stored_layout(reader))


def problem_header(encoding: Encoding) -> parquet.Header:
    """A problem of more than ``MAX_TERMS`` is only named, by its digest."""
    problem = checked_problem(encoding.problem)
    header: parquet.Header = {"problem": problem.digest, "K": problem.K}
    if len(problem.terms) <= MAX_TERMS:
        header["whole problem"] = {
            "terms": terms_data(problem),
            "labels": plain_label(problem.labels),
            "binary": problem.binary,
            "maximize": problem.maximize,
        }
        if problem.model:
            header["format"] = MODEL_FORMAT
            header["whole problem"]["model"] = model_data(problem.model)
    return header


def embedded_problem(reader: parquet.Reader) -> Problem | None:
    data = reader.header.get("whole problem")
    if data is None:
        return None
    try:
        labels = list(map(as_label, data["labels"]))
        problem = problem_of_terms(data["terms"], labels, data["binary"], data["maximize"])
        if "model" in data:
            problem.model = model_of_data(data["model"], problem)
        elif data.get("constraints"):
            slack = whole("slack", data["slack"], 0, problem.K - 1)
            problem.model = model_of_format_3(data["constraints"], slack, problem)
        return problem
    except (ValueError, TypeError, LookupError):
        raise InputError(f"{reader.path} is damaged; anneal again") from None
