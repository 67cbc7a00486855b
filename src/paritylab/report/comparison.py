"""Build the page of ``paritylab compare --report``."""

import base64
import io
from collections.abc import Callable, Sequence
from pathlib import Path

import jinja2
from matplotlib.figure import Figure

from paritylab.comparing.comparison import CONTROL, Comparison
from paritylab.comparing.formatting import formatted_table
from paritylab.plotting.comparison import decoder_bars
from paritylab.plotting.style import journal_style

_TEMPLATE = Path(__file__).with_suffix(".html.j2")


def _picture(draw: Callable[[], Figure]) -> dict[str, str | int]:
    with journal_style():
        draw().savefig(file := io.BytesIO(), format="png", bbox_inches="tight")
    png = file.getvalue()
    return {"png": base64.b64encode(png).decode(), "width": int.from_bytes(png[16:20]) * 2 // 3}


def comparison_page(
    comparison: Comparison,
    source: str,
    reading: Sequence[str],
    errors: Callable[[], Figure],
    reference: str,
    rates: Callable[[], Figure] | None,
    on_rates: Sequence[str],
) -> str:
    """Render the page. ``reading`` says how the file ``source`` was read.

    The function ``errors`` draws the errors, which are counted against the ``reference``. The
    function ``rates`` draws the estimated readout rates, and ``on_rates`` are sentences about them.
    """
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        source=source,
        conclusions=list(comparison.conclusions()),
        table=formatted_table(comparison.table, comparison.is_constrained),
        is_constrained=comparison.is_constrained,
        has_control=CONTROL in comparison.table.index,
        bars=_picture(lambda: decoder_bars(comparison.table, comparison.measure, CONTROL)),
        errors=_picture(errors),
        reference=reference,
        rates=rates and _picture(rates),
        on_rates=on_rates,
        reading=reading,
    )
