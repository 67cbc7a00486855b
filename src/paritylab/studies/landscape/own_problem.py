"""Read the problem and the layout that the config names, and give any advice in its words."""

from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.fitting import local_terms
from paritylab.io.layouts.formats import named_layout
from paritylab.pipeline.config.loading import OwnProblem
from paritylab.pipeline.config.own_problem import advice_in_config_words, own_problem


def own_encoding(own: OwnProblem) -> Encoding:
    """Read the user's problem with its layout.

    Side conditions are put into the problem.

    The target is then a state that the conditions allow. Placing on a grid is a job, so the derived
    layout stands in for the grid while the run is planned.
    """
    problem = own_problem(own)
    with advice_in_config_words():
        name = "derived" if own.is_on_grid else own.layout
        encoding = parity_encoding(problem, named_layout(name, problem))
        local_terms(encoding.layout, problem)  # Refuses a layout that lacks a term.
    return Encoding(encoding.layout, encoding.restricted_problem)
