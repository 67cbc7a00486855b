"""Record the encoding in a stored file's header, so that the file can be decoded by itself."""

from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.replicas import MAX_REPLICAS, replica_layout
from paritylab.io.layouts.descriptions import described, description, format_of
from paritylab.io.stored import parquet
from paritylab.problems.problem import Problem
from paritylab.problems.terms import MAX_VARIABLES
from paritylab.support.checks import whole
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import collected_warnings

TRIANGLE = "triangle"


def layout_header(encoding: Encoding) -> parquet.Header:
    """Return the header's entries. Every layout but the triangle is written out in full."""
    if not encoding.own_layout:
        return {"layout": TRIANGLE}
    layout = description(encoding.own_layout)
    return {"format": format_of(layout), "layout": layout}


def stored_layout(reader: parquet.Reader) -> Layout | None:
    """Read a file's layout. None stands for the triangle, which is also the default."""
    header = reader.header
    if header.get("encoding") == "qac" and "layout" not in header:  # As the workflow samples it.
        try:
            K = whole("K", header["K"], 1, MAX_VARIABLES)
            replicas = header["replicas"]
            return replica_layout(
                range(K), whole("R", replicas, 1, MAX_REPLICAS), header["penalty"]
            )
        except (KeyError, InputError):
            raise InputError(f"{reader.path} is damaged; sample it again") from None
    try:
        with collected_warnings():  # The warnings were given when the file was made.
            return (
                None if header.get("layout", TRIANGLE) == TRIANGLE else described(header["layout"])
            )
    except ValueError as error:
        raise InputError(f"{reader.path} is damaged: {error}") from None


def stored_encoding(reader: parquet.Reader, problem: Problem) -> Encoding:
    """Rebuild the encoding for decoding. The file holds no couplers, so do not anneal it."""
    return parity_encoding(problem, stored_layout(reader))
