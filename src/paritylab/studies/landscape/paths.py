"""The paths of a grid's files. Snakemake fills in ``<results>`` and the names in braces."""

from collections.abc import Iterable
from itertools import product
from typing import Any

from paritylab.studies.landscape.settings import ChainSet, Grid, Point

POINT = "beta{beta}_gamma{gamma}"


def point_name(point: Point) -> str:
    beta, gamma = (repr(value).removesuffix(".0") for value in (point.beta, point.gamma))
    return POINT.format(beta=beta, gamma=gamma)


def point_of(wildcards: Any) -> Point:
    return Point(float(wildcards.beta), float(wildcards.gamma))


def problem_files(sets: Iterable[ChainSet]) -> list[str]:
    return [f"<results>/instances/{chains.instance}.parquet" for chains in sets]


def target_files(sets: Iterable[ChainSet]) -> list[str]:
    return [f"<results>/targets/{chains.instance}.parquet" for chains in sets]


def readout_files(sets: Iterable[ChainSet], point: str = POINT) -> list[str]:
    return [f"<results>/readouts/{s.purpose}/{s.model}/{point}.parquet" for s in sets]


def outcome_files(sets: Iterable[ChainSet], group: str, point: str = POINT) -> list[str]:
    return [f"<results>/outcomes/{s.purpose}/{group}/{s.model}/{point}.parquet" for s in sets]


def grid_outcome_files(grid: Grid) -> list[str]:
    return [
        outcome_files([chains], group, point_name(Point(beta, gamma)))[0]
        for group, chains, beta, gamma in product(grid.groups, grid.sets, grid.betas, grid.gammas)
    ]
