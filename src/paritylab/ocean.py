"""Convert between paritylab and D-Wave's Ocean. This module needs the extra ``ocean``."""

import warnings
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from paritylab.decoding.interface import decode
from paritylab.encodings.encoding import parity_encoding
from paritylab.encodings.fitting import layout_of_width
from paritylab.encodings.layout import Layout
from paritylab.encodings.names import spin_names, with_ancillas
from paritylab.encodings.pair_form import pair_form
from paritylab.io.problems.cqm import program_of_cqm
from paritylab.io.shots.columns import Columns
from paritylab.io.shots.recorded import doubt_of_order, is_of_chains, spin_of_one
from paritylab.io.shots.samplesets import our_ancillas
from paritylab.problems.binary_form import checked_penalty_weight, problem_of_program
from paritylab.problems.problem import Problem, checked_problem
from paritylab.problems.quadratic import Quadratic
from paritylab.solving.interface import solve
from paritylab.solving.searches import READOUTS_AT_ONCE
from paritylab.support.checks import one_of, whole
from paritylab.support.errors import InputError

try:
    import dimod
except ModuleNotFoundError:
    raise ModuleNotFoundError("paritylab.ocean needs dimod: install the extra `ocean`") from None

__all__ = [
    "ParitySampler",
    "decode_sampleset",
    "from_bqm",
    "from_cqm",
    "to_bqm",
    "to_polynomial",
    "to_quadratic",
]


def from_bqm(bqm: dimod.BinaryQuadraticModel) -> Problem:
    """Convert a binary quadratic model to a problem.

    Parameters
    ----------
    bqm
        A dimod BinaryQuadraticModel over spins or bits.

    Returns
    -------
    Problem
        The problem with the model's energy, labels and vartype. A bit is x = (1 − Z)/2.

    Raises
    ------
    InputError
        If the argument is not a BinaryQuadraticModel, or has more than 2,048 variables.

    Examples
    --------
    >>> ocean.from_bqm(dimod.BQM({"a": 1}, {("a", "b"): 2}, 0, "SPIN"))
    <Problem: minimize over 2 spin variables, with 1 coupling and 1 field>
    """
    if not isinstance(bqm, dimod.BinaryQuadraticModel):
        raise InputError(
            f"a dimod BQM is needed, not a {type(bqm).__name__}; for a polynomial, use "
            "Problem.from_terms"
        )
    labels = list(bqm.variables)
    quadratic = Quadratic(labels, bqm.vartype is dimod.BINARY, float(bqm.offset))
    place = {label: n for n, label in enumerate(labels)}
    for label, bias in bqm.linear.items():
        quadratic.add(place[label], place[label], float(bias))
    for (u, v), bias in bqm.quadratic.items():
        quadratic.add(place[u], place[v], float(bias))
    return quadratic.problem()


def from_cqm(cqm: dimod.ConstrainedQuadraticModel, penalty_weight: float | None = None) -> Problem:
    """Convert a constrained quadratic model. Its constraints become penalties.

    Parameters
    ----------
    cqm
        A model of binary, spin and bounded integer variables, with linear or quadratic constraints.
    penalty_weight
        The energy of missing a constraint by one, as in ``paritylab.read_problem``. The default
        exceeds all that the objective can gain.

    Returns
    -------
    Problem
        The problem over spins. Its ``objective``, ``feasible`` and ``assignment`` use the model's
        own variables.

    Raises
    ------
    InputError
        If the model has a soft constraint, or a variable that is continuous or has no bounds.

    Examples
    --------
    >>> a, n = dimod.Binary("a"), dimod.Integer("n", upper_bound=3)
    >>> cqm = dimod.ConstrainedQuadraticModel()
    >>> cqm.set_objective(-5 * a - 2 * n)
    >>> _ = cqm.add_constraint(2 * a + n <= 4)
    >>> pl.solve(ocean.from_cqm(cqm)).assignment
    {'a': 1, 'n': 2}
    """
    if not isinstance(cqm, dimod.ConstrainedQuadraticModel):
        raise InputError(
            f"a dimod CQM is needed, not a {type(cqm).__name__}; for a BQM, use ocean.from_bqm"
        )
    weight = checked_penalty_weight(penalty_weight)
    return problem_of_program(program_of_cqm(cqm), weight)


def _vartype(problem: Problem) -> dimod.Vartype:
    return dimod.BINARY if problem.binary else dimod.SPIN


def to_bqm(problem: Problem) -> dimod.BinaryQuadraticModel:
    """Convert a problem to a binary quadratic model, without any encoding.

    Parameters
    ----------
    problem
        A problem with no terms of three or more variables.

    Returns
    -------
    dimod.BinaryQuadraticModel
        The problem's energy in its own variables. For a maximisation, that is the negative of the
        objective.

    Raises
    ------
    InputError
        If the problem has higher terms.

    Examples
    --------
    >>> ocean.to_bqm(pl.Problem.random(4)).num_interactions
    6
    """
    energy = Quadratic.energy_of(checked_problem(problem))
    labels = problem.labels
    bqm = dimod.BinaryQuadraticModel(_vartype(problem))
    bqm.add_linear_from(zip(labels, energy.linear, strict=True))
    pairs = np.argwhere(np.triu(energy.pairs))
    bqm.add_quadratic_from((labels[i], labels[j], energy.pairs[i, j]) for i, j in pairs)
    bqm.offset = energy.offset
    return bqm


def _labels(layout: Layout, problem: Problem, kind: str | None, is_given: bool) -> list[Hashable]:
    """Label the spins. Warn about positions if saving the model could change their meaning."""
    if kind is not None and one_of("labels", kind, ("names", "positions")) == "names":
        return list(spin_names(layout))
    with suppress(TypeError):
        if kind is None and not is_given and list(problem.labels) != sorted(problem.labels):  # type: ignore[type-var]
            warnings.warn(
                "the spins are labelled by the positions of the problem's variables, whose order "
                'is lost if dimod saves the model; pass labels="names", or labels="positions" if '
                "you will decode with this very problem",
                stacklevel=3,
            )
    return list(layout.labels)


def to_polynomial(
    problem: Problem,
    beta: float,
    gamma: float,
    *,
    layout: Layout | str | None = None,
    labels: str | None = None,
) -> dimod.BinaryPolynomial:
    """Write the parity encoding of a problem, β·H_loc + γ·H_pen, as a polynomial in physical spins.

    Parameters
    ----------
    problem
        The problem to encode.
    beta
        The weight β of the problem's terms.
    gamma
        The penalty γ for each violated check.
    layout
        A ``Layout``, or "derived" or "grid". The default is the full triangle.
    labels
        "names" labels each spin after its variables, such as Z(a,b), so that samples can be decoded
        whatever the order of the variables. The default, "positions", uses the layout's labels. On
        the triangle those are pairs (i, j) of nodes. If the problem has fields, node 0 is the
        reference spin.

    Returns
    -------
    dimod.BinaryPolynomial
        The Hamiltonian over spins.

    Raises
    ------
    InputError
        If the layout does not hold the problem, or a weight is negative.

    Examples
    --------
    >>> problem = pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]], labels="cab")
    >>> sorted(ocean.to_polynomial(problem, beta=1, gamma=4, labels="names").variables)
    ['Z(a,b)', 'Z(a,c)', 'Z(b,c)']
    """
    H = parity_encoding(problem, layout).hamiltonian.at(beta, gamma)
    names = _labels(H.layout, problem, labels, isinstance(layout, Layout))
    terms: dict[frozenset[Hashable], float] = {frozenset(): H.offset}
    terms |= {frozenset([label]): 0.0 for label in names}
    for spins, value in zip(H.terms.tuples(), H.coefficients.tolist(), strict=True):
        term = frozenset(names[spin] for spin in spins)
        terms[term] = terms.get(term, 0.0) + value
    return dimod.BinaryPolynomial(terms, dimod.SPIN)


def to_quadratic(
    problem: Problem,
    beta: float,
    gamma: float,
    *,
    layout: Layout | str | None = None,
    labels: str | None = None,
) -> dimod.BinaryQuadraticModel:
    """Write the parity encoding of a problem with pair terms only, for any D-Wave sampler.

    A check of three or four spins gets one ancilla, and a longer check is first split into such
    checks. With the ancillas at their best values, the energy is that of ``to_polynomial``.

    Parameters
    ----------
    problem
        The problem to encode.
    beta
        The weight β of the problem's terms.
    gamma
        The penalty γ for each violated check.
    layout
        A ``Layout``, or "derived" or "grid". The default is the full triangle.
    labels
        "names", or "positions", which is the default. ``to_polynomial`` explains both.

    Returns
    -------
    dimod.BinaryQuadraticModel
        The model over spins. Its ancillas are labelled "aux-0", "aux-1" and so on. Pass its samples
        to ``decode_sampleset``.

    Raises
    ------
    InputError
        If the layout does not hold the problem, or a weight is negative.

    Examples
    --------
    >>> ocean.to_quadratic(pl.Problem.random(4), beta=1, gamma=4, labels="names").num_variables
    9
    """
    H = pair_form(parity_encoding(problem, layout)).hamiltonian.at(beta, gamma)
    names = _labels(H.layout, problem, labels, isinstance(layout, Layout))
    names = with_ancillas(names, H.size)
    bqm = dimod.BinaryQuadraticModel(dimod.SPIN)
    terms = dict(zip(H.terms.tuples(), H.coefficients.tolist(), strict=True))
    bqm.add_linear_from((label, terms.get((n,), 0.0)) for n, label in enumerate(names))
    pairs = ((term, value) for term, value in terms.items() if len(term) == 2)
    bqm.add_quadratic_from((names[i], names[j], value) for (i, j), value in pairs)
    bqm.offset = H.offset
    return bqm


def _sampled_grid(sampleset: dimod.SampleSet, today: Layout, earlier: Layout) -> Layout:
    """Choose the larger grid of an earlier release if the samples hold all of its spins."""
    labels = set(sampleset.variables)
    is_earlier = labels >= set(spin_names(earlier)) or labels >= set(earlier.labels)
    return layout_of_width(earlier.size, None, today) if is_earlier else today


def _columns(sampleset: dimod.SampleSet, layout: Layout) -> Columns:
    """Find the layout's spins among the samples' variables, by name or by the layout's labels."""
    variables = sampleset.variables
    names = spin_names(layout)
    by_name = any(name in variables for name in names) and layout.labels[0] not in variables
    labels = names if by_name else layout.labels
    if missing := [label for label in labels if label not in variables]:
        raise InputError(
            f"the samples lack the spin {missing[0]}; give the problem and the layout that were "
            "sampled"
        )
    spins = [variables.index(label) for label in labels]
    rest = set(range(len(variables))) - set(spins)
    ancillas = our_ancillas({n: str(variables[n]) for n in rest})
    return Columns(
        spins, by_variables=by_name, ancillas=ancillas, has_others=len(rest) > len(ancillas)
    )


def decode_sampleset(
    sampleset: dimod.SampleSet,
    problem: Problem,
    decoder: str = "bit-flip",
    *,
    layout: Layout | str | None = None,
    **options: Any,
) -> dimod.SampleSet:
    """Decode samples of ``to_polynomial`` or ``to_quadratic`` into the problem's variables.

    Parameters
    ----------
    sampleset
        The samples. Variables that are not in the layout, such as ancillas, are ignored.
    problem
        The problem that was encoded.
    decoder
        The decoder, as in ``paritylab.decode``. The default is "bit-flip".
    layout
        The layout that was sampled. With a layout of chains, the samples may be those of a model
        that Ocean has embedded. The default is the full triangle.
    **options
        The decoder's options.

    Returns
    -------
    dimod.SampleSet
        One decoded sample for each input sample, with the problem's ``energy`` and the new vector
        ``valid``. The ``info`` and all other vectors are kept. For a constrained problem,
        ``energy`` includes the penalties, and the vectors ``objective`` and ``is_feasible`` depend
        on the user's variables alone.

    Raises
    ------
    InputError
        If the samples lack a spin of the layout.

    Warns
    -----
    UserWarning
        If the spins are labelled by position, and the recorded energies do not fit the problem.

    Examples
    --------
    >>> problem = pl.Problem([[0, 1, 1], [1, 0, -1], [1, -1, 0]], labels="abc")
    >>> model = ocean.to_polynomial(problem, 1, 4, labels="names")
    >>> samples = dimod.ExactPolySolver().sample_poly(model)
    >>> float(ocean.decode_sampleset(samples, problem).first.energy)
    -3.0
    """
    encoding = parity_encoding(problem, layout)
    if (earlier := encoding.layout.earlier) and len(sampleset.variables) >= earlier.size:
        layout = _sampled_grid(sampleset, encoding.layout, earlier)
        encoding = parity_encoding(problem, layout)
    record = sampleset.record
    columns = _columns(sampleset, encoding.layout)
    one = 1  # By dimod's own rule, 1 is +1.
    recorded = columns.recorded(record.sample, record.energy)
    if is_of_chains(encoding):
        one = spin_of_one(encoding, recorded)
    elif doubt := doubt_of_order(encoding, recorded, one):
        warnings.warn(doubt, stacklevel=2)
    readouts = record.sample[:, columns.spins]
    if sampleset.vartype is dimod.BINARY:
        readouts = 2 * readouts.astype(np.int8) - 1
    out = decode(one * readouts, decoder, problem=problem, layout=layout, **options)
    vectors = {name: own.copy() for name, own in sampleset.data_vectors.items()}
    vectors |= {"energy": problem.energy(out.logical), "valid": out.valid}
    if problem.constraints:
        vectors["is_feasible"] = problem.feasible(out.logical)
    if problem.model:
        vectors["objective"] = problem.objective(out.logical)
    values = problem.columns(out.logical)
    vartype = _vartype(problem) if len(values) == problem.K else dimod.INTEGER
    samples = np.column_stack(list(values.values())), list(values)
    return dimod.SampleSet.from_samples(samples, vartype, info=dict(sampleset.info), **vectors)


class ParitySampler(dimod.Sampler):
    """A dimod sampler that runs ``paritylab.solve``.

    Attributes
    ----------
    parameters : dict
        The keyword arguments that ``sample`` accepts, as dimod requires.
    properties : dict
        An empty dictionary, as dimod requires.

    Examples
    --------
    >>> float(ocean.ParitySampler().sample_ising({"a": 1}, {("a", "b"): 2}).first.energy)
    -3.0
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in ("num_reads", "beta", "gamma", "seed", "polish")}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        num_reads: int = 10,
        beta: float | None = None,
        gamma: float | None = None,
        seed: int | None = 0,
        polish: bool = True,
        **unknown: Any,
    ) -> dimod.SampleSet:
        """Return the best states that ``solve`` finds for a model. They are not a thermal sample.

        Parameters
        ----------
        bqm
            The binary quadratic model to minimise.
        num_reads
            The number of states to return, 10 by default.
        beta, gamma
            The weights of the sampler, as in ``paritylab.solve``. By default a pilot run chooses
            them.
        seed
            The random seed, 0 by default. None draws a new seed.
        polish
            Whether to run the finishing steps of ``solve``. The default is True.
        **unknown
            Other arguments are ignored, with dimod's usual warning.

        Returns
        -------
        dimod.SampleSet
            The states with their energies. Its ``info`` has ``beta``, ``gamma``, ``decoded_energy``
            and ``proven``.

        Examples
        --------
        >>> bqm = dimod.BQM({"a": 1}, {("a", "b"): 2}, 0, "SPIN")
        >>> len(ocean.ParitySampler().sample(bqm, num_reads=3))
        3
        """
        self.remove_unknown_kwargs(**unknown)
        num_reads = whole("num_reads", num_reads, 1)
        if not bqm.num_variables:
            return dimod.SampleSet.from_samples([], bqm.vartype, energy=[])
        problem = from_bqm(bqm)
        seed = int(np.random.default_rng().integers(2**62)) if seed is None else seed
        readouts = num_reads if num_reads > READOUTS_AT_ONCE else None
        found = solve(problem, beta=beta, gamma=gamma, readouts=readouts, seed=seed, polish=polish)
        info = {"beta": found.beta, "gamma": found.gamma, "decoded_energy": found.decoded_objective}
        info["proven"] = found.proven
        samples = problem.own_values(found.states[:num_reads]), list(problem.labels)
        return dimod.SampleSet.from_samples_bqm(samples, bqm, info=info)
