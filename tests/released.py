"""What a program sees of the public interface. ``python tests/released.py`` prints it as JSON.

tests/stored/released.json is its output at the release 846e0dc. Add to that file; never change it.
"""

import hashlib
import inspect
import json
from itertools import product

import numpy as np

import paritylab as pl
from paritylab import ocean

PAIRS, FIELDS = pl.Problem.random(9, 1), pl.Problem.random(6, 2, fields=True)
WHOLE = pl.Problem(np.sign(PAIRS.J), np.arange(9) % 3 - 1, 2.5, labels="abcdefghi")
CUBIC = pl.Problem.from_terms({**FIELDS.terms, (0, 1, 2): 0.3, (1, 2, 3, 4, 5): -0.2})
PROBLEMS = {"pairs": PAIRS, "fields": FIELDS, "whole": WHOLE, "cubic": CUBIC}
DECODERS = "none mvd two-vote iterated bit-flip best-line weighted-mvd bp spanning-tree nearest"
DECODERS += " minimum-weight lowest-energy"


def digest(*arrays):
    return hashlib.sha256(b"".join(np.int8(a).tobytes() for a in arrays)).hexdigest()[:12]


def decoded(out):
    return digest(out.physical, out.logical, out.valid)


def layouts(problem):
    usual = list(problem.terms)
    signed = pl.Layout([*usual[::-1], usual[0]], signs=np.resize([1, -1, 1], len(usual) + 1))
    return {"derived": "derived", "signed": signed} | ({} if problem.higher else {"triangle": None})


def seeded_results(problem):
    for algorithm in ("rejection-free", "metropolis", "rejection-discarded"):
        for name, layout in layouts(problem).items():
            run = pl.sample(problem, 1.5, 0.7, 400, 3, 5, algorithm=algorithm, layout=layout)
            yield (
                f"sample {name} {algorithm}",
                digest(run.spins(), run.multiplicities().clip(max=99)),
            )
        for replicas, penalty in ((1, "star"), (3, "star"), (4, "chain")):
            options = {"replicas": replicas, "penalty": penalty, "algorithm": algorithm}
            spins = pl.sample_qac(problem, 1.5, 0.7, 400, 3, 5, **options).spins()
            yield f"sample_qac {replicas} {algorithm}", digest(spins)
    for name in ("energy-minimisation", "best-replica", "majority-vote"):
        yield f"decode_qac {name}", decoded(pl.decode_qac(spins, name, problem=problem))
    encodings = {"none": "none", "qac": "qac", **layouts(problem)}
    encodings |= {} if problem.higher else {"chimera": "chimera", "zephyr": "zephyr"}
    for (name, encoding), method in product(encodings.items(), ("thermal", "path-integral")):
        options = {"sweeps": 20, "reads": 20, "seed": 3, "encoding": encoding or "parity"}
        shots = pl.anneal(problem, "linear", method, beta=2, **options)
        yield f"anneal {name} {method}", digest(shots.spins())
        for decoder in ("discard", "majority-vote", "lowest-energy") * (name in ("qac", "chimera")):
            yield f"decode {name} {method} {decoder}", decoded(pl.decode(shots, decoder))
    layout = "derived" if problem.higher else None
    spins = pl.sample(problem, 1, 1, 300, layout=layout).spins()
    for name in ("none", "nearest", "lowest-energy") if layout else DECODERS.split():
        yield f"decode {name}", decoded(pl.decode(spins, name, problem=problem, layout=layout))
    yield "solve", digest(pl.solve(problem, readouts=48, seed=4, polish=False).states)


def signatures():
    for module in (pl, ocean):
        for name in module.__all__:
            public = getattr(module, name)
            if inspect.isclass(public) and issubclass(public, Exception):
                continue
            methods = inspect.getmembers(public, callable) if inspect.isclass(public) else []
            for own, function in [("", public), *methods]:
                if not own.startswith("_") and str(getattr(function, "__module__", "")).startswith(
                    "paritylab"
                ):
                    parameters = inspect.signature(function).parameters.values()
                    yield (
                        f"{name}.{own}",
                        [[p.name, p.kind.name, repr(p.default)] for p in parameters],
                    )


if __name__ == "__main__":
    results = {name: dict(seeded_results(problem)) for name, problem in PROBLEMS.items()}
    lines = (f'  "{name}": {json.dumps(own)}' for name, own in signatures())
    print(
        json.dumps(results, indent=1)[:-2] + ',\n "signatures": {\n' + ",\n".join(lines) + "\n }\n}"
    )
