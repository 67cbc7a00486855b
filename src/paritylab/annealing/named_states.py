"""Initial states as Ocean's users give them: a dictionary from each name to its value."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from paritylab.encodings.encoding import Encoding
from paritylab.problems.problem import checked_problem
from paritylab.support.errors import InputError


def _names_variables(state: Mapping[Any, Any], encoding: Encoding) -> bool:
    problem = checked_problem(encoding.problem)
    variables = problem.variable_values(np.ones(problem.K, np.int8))
    return set(map(str, state)) == set(map(str, variables))


def is_named_state(state: Any, encoding: Encoding) -> bool:
    """Check whether this is a dictionary of all the problem's variables, or of all the qubits."""
    if not isinstance(state, Mapping):
        return False
    has_qubits = set(map(str, state)) >= set(map(str, encoding.qubit_names))
    return has_qubits or _names_variables(state, encoding)


def _physical_spins(state: Mapping[Any, Any], encoding: Encoding) -> Any:
    """Turn one named state into physical spins. Qubits that are not in use are ignored."""
    problem = checked_problem(encoding.problem)
    if _names_variables(state, encoding):
        spins = problem.spins_of("initial_states", state)
        logical = problem.model.with_best_slack(spins) if problem.model else spins
        return encoding.layout.encode(logical)
    by_text = {str(name): value for name, value in state.items()}
    if missing := [name for name in encoding.qubit_names if str(name) not in by_text]:
        raise InputError(
            f"initial_states lacks the qubit {str(missing[0])[:40]}; give a value for each qubit, "
            "or for each of the problem's variables"
        )
    return [by_text[str(name)] for name in encoding.qubit_names]


def spins_of_states(states: Any, encoding: Encoding) -> Any:
    """Turn a dictionary, a list of dictionaries or a SampleSet into spins. An array stays."""
    if hasattr(states, "samples") and hasattr(states, "record"):
        states = list(states.samples(sorted_by=None))
    if isinstance(states, Mapping):
        return _physical_spins(states, encoding)
    if isinstance(states, list | tuple) and all(isinstance(own, Mapping) for own in states):
        return [_physical_spins(state, encoding) for state in states]
    return states
