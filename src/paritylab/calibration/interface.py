"""The public functions ``estimate_noise`` and ``qubit_errors``."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from paritylab.calibration.estimates import EstimatedNoise
from paritylab.calibration.faults import qubit_table
from paritylab.calibration.learning import Learner
from paritylab.calibration.prepared import counted_noise
from paritylab.decoding.interface import row_weights, warn_of_chance, with_encoding
from paritylab.encodings.layout import Layout
from paritylab.encodings.packed_shots import PackedShots
from paritylab.encodings.readouts import Readouts
from paritylab.io.shots.arrays import readout_array
from paritylab.support.checks import spin_array
from paritylab.support.errors import InputError
from paritylab.support.warning_lists import warn


def _learner(readouts: ArrayLike, layout: Layout | str | None) -> Learner:
    encoding, spins, lost = with_encoding(readouts, None, layout, None)
    size = encoding.layout.size
    rows = spin_array("readouts", spins).reshape(-1, encoding.size)[:, :size]
    gaps = None if lost is None else lost[:, :size]
    warn_of_chance(readouts, encoding.layout, spins, lost)
    return Learner(encoding, PackedShots.of(rows, gaps, row_weights(readouts, len(rows))))


def _from_prepared(
    readouts: ArrayLike, layout: Layout | str | None, prepared: ArrayLike, per_qubit: bool
) -> EstimatedNoise:
    if layout is None and not isinstance(readouts, Readouts):  # Counting needs no layout.
        spins, lost = readout_array(readouts, None)
    else:
        _, spins, lost = with_encoding(readouts, None, layout, None)
    spins, states = spin_array("readouts", spins), spin_array("prepared", prepared)
    fits = states.ndim <= spins.ndim and all(
        own in (1, wanted)
        for own, wanted in zip(states.shape[::-1], spins.shape[::-1], strict=False)
    )
    if not fits or states.shape[-1] != spins.shape[-1]:
        raise InputError(
            f"prepared has shape {states.shape}, and the readouts have {spins.shape}; give the "
            "physical spins that were prepared, as one state for all shots or one for each"
        )
    rows = spins.reshape(-1, spins.shape[-1])
    states = np.broadcast_to(states, spins.shape).reshape(rows.shape)
    read = rows if lost is None else rows * ~lost
    return counted_noise(read, states, row_weights(readouts, len(rows)), per_qubit)


def estimate_noise(
    readouts: ArrayLike,
    layout: Layout | str | None = None,
    prepared: ArrayLike | None = None,
    per_qubit: bool = False,
) -> EstimatedNoise:
    """Fit a device's readout error rates to its shots.

    Parameters
    ----------
    readouts
        Spins of ±1 with shape (..., N), or what ``read_shots`` or ``anneal`` returns. The masked
        entries of a masked array are lost spins, and are left out.
    layout
        The layout of the spins. The default is the readouts' own layout, or else the full triangle.
    prepared
        For calibration shots, the physical spins that were prepared, as ±1: one state with shape
        (N,), or one for each readout. They need not be code states. By default the states are
        unknown, and the rates are learned from the violated checks.
    per_qubit
        If True, each qubit gets its own two rates, which takes a few hundred shots. By default two
        rates are fitted for the whole device, which takes about ten.

    Returns
    -------
    EstimatedNoise
        A ``ReadoutNoise`` that also has 95% intervals and the number of shots behind them.

    Raises
    ------
    InputError
        If the readouts do not fit the layout or ``prepared``, if one of the two values was never
        prepared, or if the states are unknown and the layout has no short check.

    Warns
    -----
    UserWarning
        If the shots cannot support the rates that were asked for, so that the estimate falls back
        to fewer. That happens if most shots come from one state or a few, as a good annealer's do.

    Notes
    -----
    Without ``prepared``, the fit maximises the likelihood on small patches of the layout, and
    learns how often each state occurs as well. It uses up to 20,000 shots, and fewer on a large
    layout. It counts every deviation from a code state as a readout error, whatever its cause.

    Examples
    --------
    >>> states = np.random.default_rng(0).choice([-1, 1], (500, 8))
    >>> shots = pl.ReadoutNoise(0.04, 0.3).apply(pl.encode(states))
    >>> noise = pl.estimate_noise(shots)
    >>> round(noise.flip_0_to_1, 2), round(noise.flip_1_to_0, 1)
    (0.04, 0.3)
    """
    if prepared is None:
        noise = _learner(readouts, layout).noise(bool(per_qubit))
    else:
        noise = _from_prepared(readouts, layout, prepared, bool(per_qubit))
    for note in noise.notes:
        warn(note, stacklevel=2)
    return noise


def qubit_errors(readouts: ArrayLike, layout: Layout | str | None = None) -> pd.DataFrame:
    """Estimate each qubit's error rates from shots of unknown states, and flag faulty qubits.

    Parameters
    ----------
    readouts
        Spins of ±1 with shape (..., N), or what ``read_shots`` or ``anneal`` returns.
    layout
        The layout of the spins. The default is the readouts' own layout, or else the full triangle.

    Returns
    -------
    pandas.DataFrame
        One row for each qubit, in the layout's order and under its label. The columns are:

        - ``flip_0_to_1`` and ``flip_1_to_0``, the rates at which a 0 and a 1 are misread, with 95%
          intervals in the columns that end in ``_low`` and ``_high``. A rate is NaN if the shots
          say next to nothing about it, as when the qubit's true value never changes;
        - ``shots``, the number of shots that were used and in which the qubit was read;
        - ``flag``, which is "stuck" for a qubit that gives one value whatever its state, "dead"
          for one that gives random values or none, and otherwise empty.

    Raises
    ------
    InputError
        If the readouts do not fit the layout, or the layout has no short check.

    Warns
    -----
    UserWarning
        If the shots are too few, or their states too alike, to tell the noise from the states.

    Notes
    -----
    A qubit is flagged if its two rates add up to within 0.2 of 1, and the intervals rule out that
    they add up to 0.5 or less. If a qubit's true value hardly changes, it is flagged if that value
    is significantly more often misread than 40% of the time. A qubit that is stuck at the right
    value cannot be seen then.

    Examples
    --------
    >>> shots = pl.encode(np.random.default_rng(0).choice([-1, 1], (500, 6)))
    >>> shots[:, 4] = 1
    >>> pl.qubit_errors(shots).query("flag != ''")["flag"].to_dict()
    {(0, 5): 'stuck'}
    """
    learner = _learner(readouts, layout)
    table, doubt = qubit_table(learner)
    if doubt:
        warn(doubt, stacklevel=2)
    return table
