"""``paritylab solve``."""

import json
import math
from typing import Any

from paritylab.cli.progress import progress
from paritylab.encodings.triangle import fits_triangle
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import beta_unit
from paritylab.solving.interface import Solution, solve


def _tidy(value: float, problem: Problem) -> float:
    """Without what the change of variables, or large penalties, leave in the last digits."""
    short = float(f"{value:.12g}")
    if problem.constraints and problem.tolerance:
        short = round(short, max(0, 2 - math.ceil(math.log10(problem.tolerance)))) + 0.0
    return short if abs(short - value) <= problem.tolerance else value


def _feasibility(problem: Problem, found: Solution) -> str:
    bits = problem.own_values(found.spins)
    missed = [constraint.name for constraint in problem.constraints if not constraint.holds(bits)]
    if not missed:
        return "feasible: yes, every constraint is met"
    names = ", ".join(missed[:5]) + ", …" * (len(missed) > 5)
    others = "no assignment meets them all" if found.proven else "another assignment may meet all"
    return f"feasible: no, it misses {names}, and the objective holds their penalties; {others}"


def run(problem: Problem, as_json: bool, **options: Any) -> None:
    with progress("sampling", "readouts") as report:
        found = solve(problem, progress=report, **options)
    polish, direction = options["polish"], "maximize" if problem.maximize else "minimize"
    objective, decoded = _tidy(found.objective, problem), _tidy(found.decoded_objective, problem)
    names = [str(label) for label in found.assignment]
    names = names if len(set(names)) == len(names) else list(map(repr, found.assignment))
    assignment = dict(zip(names, found.assignment.values(), strict=True))
    vartype = "binary" if problem.binary else "spin"
    if as_json:
        result = {"objective": objective, "decoded_objective": decoded, "polished": polish}
        result |= {"proven": found.proven, "feasible": found.feasible}
        result |= {"direction": direction, "vartype": vartype, "assignment": assignment}
        result |= {"beta": found.beta, "gamma": found.gamma, "beta_unit": beta_unit(problem)}
        print(json.dumps(result | {"readouts": found.readouts, "seed": options["seed"]}))
        return
    slack = f" and {problem.slack} slack bits" * bool(problem.slack)
    print(f"problem: {direction} over {len(assignment)} {vartype} variables{slack}")
    if options["layout"] is None and not fits_triangle(problem):
        print("layout: one spin for each term, since the full triangle cannot hold this problem")
    if found.beta is not None:
        plain = found.beta * beta_unit(problem)
        print(
            f"sampled: {found.readouts:,} readouts, beta {found.beta:g} "
            f"({plain:.4g} in the file's units), gamma {found.gamma:g}"
        )
    print(f"objective as decoded: {decoded:.15g}")
    if found.proven:
        print(f"objective after trying every state: {objective:.15g}")
    elif polish:
        print(f"objective after descent and plain annealing: {objective:.15g}")
    if problem.constraints:
        print(_feasibility(problem, found))
    status = "proven optimal" if found.proven else "best found, not proven"
    print(f"assignment ({status}):", *(f"{k}={v}" for k, v in assignment.items()))
