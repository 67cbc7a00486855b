"""The command ``paritylab solve``."""

import json
from typing import Any

from paritylab.cli.progress import progress
from paritylab.encodings.triangle import fits_triangle
from paritylab.problems.costs import cost_tolerance
from paritylab.problems.model import Model
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import beta_unit
from paritylab.solving.interface import Solution, solve
from paritylab.support.printing import counted, first_of, tidy


def _feasibility(model: Model, found: Solution) -> str:
    missed = model.missed(found.spins)
    if not missed:
        return "feasible: yes, every constraint is met"
    names = first_of(missed, 5)
    others = "no assignment meets them all" if found.proven else "another assignment may meet all"
    return f"feasible: no, the assignment misses {names}; {others}"


def _variables(problem: Problem, vartype: str) -> str:
    """Say how many variables the user has, and how many bits the encoding adds."""
    if not problem.model:
        return f"{problem.K} {vartype} variables"
    names = [own.label for own in problem.model.variables]
    bits = problem.K - problem.slack
    text = f"{len(names)} {vartype} variables"
    if names != list(problem.labels[:bits]):
        text = f"{counted(len(names), 'variable')} in {counted(bits, 'bit')}"
    return f"{text} and {problem.slack} slack bits" if problem.slack else text


def run(problem: Problem, as_json: bool, **options: Any) -> None:
    with progress("sampling", "readouts") as report:
        found = solve(problem, progress=report, **options)
    polish = options["polish"]
    direction = "maximize" if problem.maximize else "minimize"
    objective = tidy(found.objective, cost_tolerance(problem))
    decoded = tidy(found.decoded_objective, cost_tolerance(problem))
    names = [str(label) for label in found.assignment]
    names = names if len(set(names)) == len(names) else list(map(repr, found.assignment))
    assignment = dict(zip(names, found.assignment.values(), strict=True))
    vartype = "binary" if problem.binary else "spin"
    if as_json:
        result = {"objective": objective, "decoded_objective": decoded, "polished": polish}
        result |= {"proven": found.proven, "feasible": found.feasible}
        result["decoded_feasible"] = found.decoded_feasible
        result |= {"direction": direction, "vartype": vartype, "assignment": assignment}
        result |= {"beta": found.beta, "gamma": found.gamma, "beta_unit": beta_unit(problem)}
        print(json.dumps(result | {"readouts": found.readouts, "seed": options["seed"]}))
        return
    print(f"problem: {direction} over {_variables(problem, vartype)}")
    if options["layout"] is None and not fits_triangle(problem):
        print("layout: one spin for each term, since the full triangle cannot hold this problem")
    if found.beta is not None:
        plain = found.beta * beta_unit(problem)
        print(
            f"sampled: {found.readouts:,} readouts, beta {found.beta:g} "
            f"({plain:.4g} in the file's units), gamma {found.gamma:g}"
        )
    remark = "" if found.decoded_feasible else ", but no decoded state is feasible"
    print(f"objective as decoded: {decoded:.15g}{remark}")
    if found.proven:
        print(f"objective after trying every state: {objective:.15g}")
    elif polish:
        print(f"objective after descent and plain annealing: {objective:.15g}")
    if problem.model and problem.constraints:
        print(_feasibility(problem.model, found))
    status = "proven optimal" if found.proven else "best found, not proven"
    status = status if found.feasible else "infeasible"
    print(f"assignment ({status}):", *(f"{k}={v}" for k, v in assignment.items()))
