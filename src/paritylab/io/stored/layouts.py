"""How a stored file names its layout."""

import json
import warnings

from paritylab.encodings.layout import Layout
from paritylab.io.layouts.descriptions import described, description
from paritylab.io.stored import parquet
from paritylab.support.errors import InputError

TRIANGLE = "triangle"


def layout_header(layout: Layout | None) -> parquet.Header:
    """Any layout but the triangle is spelt out, so that the file can be decoded on its own."""
    return {"layout": TRIANGLE} if layout is None else {"format": 2, "layout": description(layout)}


def stored_layout(reader: parquet.Reader) -> Layout | None:
    """None stands for the triangle, which is also the layout of a file that names none."""
    data = reader.header.get("layout", TRIANGLE)
    try:
        with warnings.catch_warnings(action="ignore"):  # They were given when it was made.
            return None if data == TRIANGLE else described(data)
    except ValueError as error:
        raise InputError(f"{reader.path} is damaged: {error}") from None


def expect_layout(reader: parquet.Reader, layout: Layout | None) -> None:
    wanted = json.loads(json.dumps(layout_header(layout)["layout"]))
    if reader.header.get("layout", TRIANGLE) != wanted:
        raise InputError(
            f"{reader.path} does not belong here: it has another layout; {parquet.CURE}"
        )
