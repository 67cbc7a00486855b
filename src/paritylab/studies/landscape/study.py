"""The landscapes of one problem and the series at its chosen points, for other studies to use.

With the user's own problem, this is also the study that stands in for the paper.
"""

import csv
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Any

from paritylab.encodings.encoding import parity_encoding
from paritylab.io.layouts.descriptions import description
from paritylab.io.stored.headers import layout_header
from paritylab.io.stored.models import model_data
from paritylab.io.stored.problems import write_problem
from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.execution import costs
from paritylab.pipeline.study import Study
from paritylab.problems.optimum import is_enumerable
from paritylab.problems.problem import checked_problem
from paritylab.sampling.rejection_free import fastest_engine
from paritylab.studies.landscape import paths
from paritylab.studies.landscape.config import StudyKeys
from paritylab.studies.landscape.decoder_groups import BUILT_IN, choice, decoder_groups
from paritylab.studies.landscape.instances import nth_instance
from paritylab.studies.landscape.own_problem import grid_options, own_encoding
from paritylab.studies.landscape.settings import (
    ChainsAt,
    ChainSet,
    Decoding,
    FirstFigure,
    FixedPoints,
    Grid,
    KnownOptimum,
    Placing,
    Point,
    ProblemFile,
    RandomInstance,
    Sampling,
    WholeSeries,
)
from paritylab.support.digest import import_path_of, short_hash
from paritylab.support.errors import InputError

_SWEEPS = 12  # The paper's window of 1,092 steps is twelve flips per spin.
_SLOWER_FLIPS = 5  # On any layout, beside the triangle's own kernel.
# By seed and K. docs/paper.md has the rule that chose it.
_TYPICAL = {(0, 14): 1}
_PILOTS = 32  # These instances fixed the sizes of the ensembles, and so are no part of them.


FIRST = "first"  # The group of the two decoders that Fig. 8 shows.


class Landscape(Study):
    """The study of one problem. ``points_table`` gives the up-to-date file of A, B and B′."""

    target = "paper"
    title = "Your problem"
    needs_points = True

    def __init__(self, config: Config, points_table: Callable[[], str]) -> None:
        super().__init__(config)
        self.keys = keys = config.section(StudyKeys)
        self._points_table = points_table
        own = config.problem
        typical = _TYPICAL.get((config.seed, keys.spins), 0)
        self._index = typical if keys.instance is None else keys.instance
        self.encoding = (
            own_encoding(own)
            if own
            else parity_encoding(nth_instance(keys.spins, config.seed, self._index))
        )
        self.problem = checked_problem(self.encoding.problem)
        self.instances = ["J"] if own else ["J", "minus-J"]
        self.is_on_grid = bool(own and own.is_on_grid)
        self.grid_options = grid_options(own)
        self.is_enumerable = is_enumerable(self.problem)
        self.known_optimum = KnownOptimum(own.optimum if own else None)
        self.own_layout, self.layout = self.encoding.own_layout, self.encoding.layout
        self._engine = import_path_of(fastest_engine(self.layout, self.layout.size))
        self.b_decoder = "nearest" if self.own_layout else "two-vote"

        self._stride = keys.stride or (_SWEEPS * self.layout.size - 1) // keys.window | 1
        self._steps = max(keys.steps, self._stride * keys.window * bool(own))
        if self._steps < keys.burn_in + 2 * self._stride:
            raise InputError("config key steps: it must exceed burn_in by two strides; raise it")
        sets = [self.chain_set("J", "landscape", keys.chains, self._steps, keys.window)]
        given = {"A": keys.point_a, "B": keys.point_b}
        if not own:
            short = sets[0].window * self._stride
            sets.append(self.chain_set("minus-J", "landscape", keys.chains, short, keys.window))
            given["B-prime"] = keys.point_b_prime
        with redirect_stdout(sys.stderr):  # A user's module may print, as into `--dag`'s graph.
            groups = decoder_groups(keys, self.encoding, ["none", self.b_decoder])
        self.grid = Grid(groups, tuple(sets), keys.betas, keys.gammas)
        self.fixed = FixedPoints(
            {name: Point(*at) if at else None for name, at in given.items()}, self.b_decoder
        )

    @property
    def first_figure(self) -> FirstFigure:
        """What Fig. 8 waits for.

        On the paper's instance its two decoders are cheap, so they run once more, ahead of the
        others. On a user's problem they can take most of the time, so they run only once.
        """
        shown = tuple(map(choice, ("none", self.b_decoder)))
        own = self.config.problem is not None
        groups = {BUILT_IN: self.grid.groups[BUILT_IN]} if own else {FIRST: shown}
        marks = {name: self.fixed.points[name] for name in ("A", "B")}
        grid = replace(self.grid, groups=groups, sets=self.grid.sets[:1])
        return FirstFigure(grid, replace(self.fixed, points=marks))

    @property
    def applies(self) -> bool:
        return self.config.problem is not None

    @property
    def by_default(self) -> bool:
        return True

    @property
    def figure_names(self) -> list[str]:
        return [*self.figures, "thermal-readouts"]

    def ensemble(self, size: int) -> range:
        """Return the indices of an ensemble's instances, given the size in its own key."""
        every = self.keys.ensemble_instances
        return range(every) if every else range(_PILOTS, _PILOTS + size)

    def random_instance(self, wildcards: Any) -> RandomInstance:
        return RandomInstance(self.problem.K, self._index, reversed=wildcards.instance == "minus-J")

    def problem_file(self, wildcards: Any) -> ProblemFile:
        own = self.config.problem
        problem = self.problem
        assert own
        content = problem.digest, problem.offset, problem.labels, problem.maximize, problem.binary
        layout = [description(self.own_layout)] if self.own_layout else []
        model = [model_data(problem.model)] if problem.model else []
        source = ProblemFile(
            own.path,
            own.format,
            own.maximize,
            short_hash(repr((*content, *layout, *model))),
            own.vartype,
            own.problem_number,
            own.layout,
        )
        if not os.path.exists(source.as_read):
            write_problem(source.as_read, problem, layout_header(self.encoding))
        return source

    def placing(self, wildcards: Any) -> Placing:
        return Placing(self.problem_file(wildcards), self.grid_options)

    def chain_set(
        self, instance: str, purpose: str, chains: int, steps: int, window: int
    ) -> ChainSet:
        window = min(window, steps // self._stride)
        own = self.config.problem is not None
        return ChainSet(
            instance, purpose, instance, chains, steps, window, self._stride, normalise=own
        )

    def sampling(self, wildcards: Any, sets: tuple[ChainSet, ...]) -> Sampling:
        return Sampling(paths.point_of(wildcards), sets, self._engine)

    def first_decoding(self, wildcards: Any) -> Decoding:
        grid = self.first_figure.grid
        return Decoding(paths.point_of(wildcards), grid.sets, *grid.groups.values())

    def decoding(self, wildcards: Any) -> Decoding:
        return Decoding(
            paths.point_of(wildcards), self.grid.sets, self.grid.groups[wildcards.group]
        )

    def point_chains(self, purpose: str, instance: str) -> ChainSet:
        """Describe the chains at a chosen point: a whole series, or long or short fresh chains."""
        keys, steps = self.keys, self._steps
        chains, steps, window = {
            "series": (keys.series_chains, steps, steps),
            "fresh-long": (keys.chains, keys.fresh_length * steps, 1),
            "fresh-decoded": (keys.chains, steps, keys.fresh_length * keys.window),
        }[purpose]
        return self.chain_set(instance, purpose, chains, steps, window)

    def point_sampling(self, wildcards: Any) -> Sampling:
        chains = self.point_chains(wildcards.purpose, wildcards.instance)
        return Sampling(paths.point_of(wildcards), (chains,), self._engine)

    def chosen(self, name: str) -> Point:
        """Return A, B or B′ in the config's own numbers, since the table has only ten digits."""
        with open(self._points_table(), encoding="utf-8") as file:
            row = next(row for row in csv.DictReader(file) if row["point"] == name)
        beta, gamma = (
            min(axis, key=lambda exact: abs(exact - float(row[column])))
            for column, axis in (("beta", self.grid.betas), ("gamma", self.grid.gammas))
        )
        return self.fixed.points[name] or Point(beta, gamma)

    def _chains_for(self, purpose: str, name: str) -> ChainSet:
        return self.point_chains(purpose, "minus-J" if name == "B-prime" else "J")

    def chains_at(self, purpose: str, name: str) -> ChainsAt:
        return ChainsAt(self._chains_for(purpose, name), self.chosen(name))

    def series(self, *names: str) -> WholeSeries:
        return WholeSeries({n: self.chains_at("series", n) for n in names}, self.keys.burn_in)

    def series_inputs(self, *names: str) -> dict[str, Any]:
        """List the inputs of a rule that reads the series at these points.

        The files are named by their β and γ, so a point is sampled again only if it moves.
        """
        sets = [self._chains_for("series", name) for name in names]
        return {
            "problems": paths.problem_files(sets),
            "targets": paths.target_files(sets),
            "series": lambda wildcards: [
                paths.readout_files([at.chains], paths.point_name(at.point))[0]
                for at in self.series(*names).at.values()
            ],
        }

    def sampling_seconds(self, sets: Iterable[ChainSet]) -> float:
        each = costs.flip_seconds(self.layout.size) * (_SLOWER_FLIPS if self.own_layout else 1)
        return sum(s.chains * s.steps for s in sets) * each

    def decoding_seconds(self, sets: Iterable[ChainSet]) -> float:
        each = costs.decode_seconds(self.layout.size, len(self.grid.groups[BUILT_IN]))
        each = costs.layout_decode_seconds(self.layout.size) if self.own_layout else each
        return sum(s.chains * s.window for s in sets) * each

    @property
    def series_seconds(self) -> float:
        """The estimated time to analyse one point's series."""
        return 2 * self.decoding_seconds([self.point_chains("series", "J")])

    def takes(self, seconds: float, grouped: bool = False) -> dict[str, Any]:
        """Make the resources of a job that works on this problem's layout."""
        return costs.takes(seconds, self.layout.size / 100, grouped)
