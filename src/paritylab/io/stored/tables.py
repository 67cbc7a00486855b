"""CSV tables. Their format version and provenance are in the receipt of the job that wrote them."""

import pandas as pd

from paritylab.support.atomic import write_bytes
from paritylab.support.errors import InputError


def write_table(path: str, table: pd.DataFrame) -> None:
    """Write CSV with ten digits, which exceeds any estimate's precision and hides rounding."""
    write_bytes(path, table.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode())


def read_table(path: str) -> pd.DataFrame:
    try:
        return pd.read_csv(path, keep_default_na=False, na_values=[""], low_memory=False)
    except (pd.errors.ParserError, pd.errors.EmptyDataError, UnicodeDecodeError):
        raise InputError(f"{path} is damaged; delete it and run the workflow again") from None
