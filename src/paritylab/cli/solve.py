"""``paritylab solve``."""

import json
from typing import Any

from paritylab.cli.progress import progress
from paritylab.encodings.triangle import fits_triangle
from paritylab.problems.problem import Problem
from paritylab.problems.scaling import beta_unit
from paritylab.solving.interface import solve


def run(problem: Problem, as_json: bool, **options: Any) -> None:
    with progress("sampling", "readouts") as report:
        found = solve(problem, progress=report, **options)
    polish, direction = options["polish"], "maximize" if problem.maximize else "minimize"
    # Twelve digits hide what the change of variables leaves in the last bits.
    objective, decoded = (float(f"{v:.12g}") for v in (found.objective, found.decoded_objective))
    objective, decoded = (
        short if abs(short - full) <= problem.tolerance else full
        for short, full in ((objective, found.objective), (decoded, found.decoded_objective))
    )
    names = [str(label) for label in problem.labels]
    names = names if len(set(names)) == problem.K else [repr(label) for label in problem.labels]
    assignment = dict(zip(names, found.assignment.values(), strict=True))
    vartype = "binary" if problem.binary else "spin"
    if as_json:
        result = {"objective": objective, "decoded_objective": decoded, "polished": polish}
        result |= {"direction": direction, "vartype": vartype, "assignment": assignment}
        result |= {"beta": found.beta, "gamma": found.gamma, "beta_unit": beta_unit(problem)}
        print(json.dumps(result | {"readouts": found.readouts, "seed": options["seed"]}))
        return
    print(f"problem: {direction} over {problem.K} {vartype} variables")
    if options["layout"] is None and not fits_triangle(problem):
        print("layout: one spin for each term, since the full triangle cannot hold this problem")
    if found.beta is not None:
        plain = found.beta * beta_unit(problem)
        print(
            f"sampled: {found.readouts:,} readouts, beta {found.beta:g} "
            f"({plain:.4g} in the file's units), gamma {found.gamma:g}"
        )
    print(f"objective as decoded: {decoded:.15g}")
    if polish:
        print(f"objective after descent and plain annealing: {objective:.15g}")
        print(
            "note: if the answer is all that you want, use plain annealing alone: "
            "paritylab anneal --method thermal --encoding none"
        )
    print("assignment (best found, not proven):", *(f"{k}={v}" for k, v in assignment.items()))
