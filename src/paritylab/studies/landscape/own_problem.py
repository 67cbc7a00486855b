"""Read the problem and the layout that the config names, and give any advice in its words."""

import re
import warnings

from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.fitting import local_terms
from paritylab.io.layouts.formats import named_layout
from paritylab.io.problems.formats import read_problem
from paritylab.pipeline.config.loading import OwnProblem
from paritylab.support.errors import InputError

_AS_KEYS = {
    r"layout=Layout\.for_problem\(problem\), or ": "",
    r"--maximize": "`maximize: true`",
    r"--minimize": "`maximize: false`",
    r"--problem-number": "`problem_number`",
    r"--penalty-weight": "`penalty_weight`",
    r"--(format|vartype|layout) (\w+)": r"`\1: \2`",
    r"(?<=with )--format": "`format`",
}


def _in_config_words(message: object) -> str:
    """Replace the flags of `solve` in a reader's message by the keys of `problem`."""
    text = str(message)
    for flag, key in _AS_KEYS.items():
        text = re.sub(rf"(?<!\S){flag}", key, text)
    return f"config key problem: {text}"


def own_encoding(own: OwnProblem) -> Encoding:
    """Read the user's problem with its layout.

    Side conditions are put into the problem.

    The target is then a state that the conditions allow. Placing on a grid is a job, so the derived
    layout stands in for the grid while the run is planned.
    """
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            problem = read_problem(
                own.path,
                own.format,
                maximize=own.maximize,
                vartype=own.vartype,
                problem_number=own.problem_number,
                penalty_weight=own.penalty_weight,
            )
            name = "derived" if own.is_on_grid else own.layout
            encoding = parity_encoding(problem, named_layout(name, problem))
            local_terms(encoding.layout, problem)  # Refuses a layout that lacks a term.
    except InputError as error:
        raise InputError(_in_config_words(error)) from None
    for warning in caught or ():
        warnings.warn(_in_config_words(warning.message), warning.category, stacklevel=1)
    return Encoding(encoding.layout, encoding.restricted_problem)
