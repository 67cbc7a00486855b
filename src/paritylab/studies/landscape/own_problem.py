"""Read the problem and the layout that the config names, and give any advice in its words."""

from paritylab.encodings.encoding import Encoding, parity_encoding
from paritylab.encodings.fitting import local_terms
from paritylab.io.conditions import Conditions, read_conditions
from paritylab.io.layouts.formats import named_layout
from paritylab.io.sites import read_sites, shape_of
from paritylab.pipeline.config.loading import OwnProblem
from paritylab.pipeline.config.own_problem import advice_in_config_words, own_problem
from paritylab.placing.grid.chip import checked_shape, checked_sites
from paritylab.studies.landscape.settings import GridOptions
from paritylab.support.errors import InputError


def _conditions(own: OwnProblem) -> Conditions:
    return {} if own.conditions is None else read_conditions(own.conditions)


def grid_options(own: OwnProblem | None) -> GridOptions:
    """Read what the config says to the grid compiler."""
    if own is None:
        return GridOptions(1.0)
    with advice_in_config_words():
        if not own.is_on_grid and (own.shape or own.dead):
            raise InputError("shape and dead describe a grid; add `layout: grid`")
        shape = None if own.shape is None else checked_shape(shape_of(own.shape))
        dead = checked_sites(own.dead and read_sites(own.dead), shape)
        effort = 1.0 if own.effort is None else own.effort
        return GridOptions(effort, shape, dead, tuple(_conditions(own).items()))


def own_encoding(own: OwnProblem) -> Encoding:
    """Read the user's problem with its layout, and put any side conditions into the problem.

    The target is then a state that the conditions allow. Placing on a grid is a job, so the derived
    layout stands in for the grid while the run is planned.
    """
    problem = own_problem(own)
    with advice_in_config_words():
        name = "derived" if own.is_on_grid else own.layout
        encoding = parity_encoding(problem, named_layout(name, problem, _conditions(own)))
        local_terms(encoding.layout, problem)  # Refuses a layout that lacks a term.
    return Encoding(encoding.layout, encoding.restricted_problem)
