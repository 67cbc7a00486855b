"""How a stored file names its layout."""

import json
import warnings

from paritylab.codes.descriptions import described, description
from paritylab.codes.layout import Layout
from paritylab.storage import parquet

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
        raise ValueError(f"{reader.path} is damaged: {error}") from None


def expect_layout(reader: parquet.Reader, layout: Layout | None) -> None:
    wanted = json.loads(json.dumps(layout_header(layout)["layout"]))
    if reader.header.get("layout", TRIANGLE) != wanted:
        raise ValueError(
            f"{reader.path} does not belong here: it has another layout; {parquet.CURE}"
        )
