"""The class ReadoutNoise: how often a device misreads a 0, and how often a 1."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paritylab.encodings.packed_shots import rows_at_once
from paritylab.support.checks import finite_array, spin_array, whole
from paritylab.support.errors import InputError

# A rate of exactly 0 or 1 counts as this far from it, so that every weight is finite.
LEAST_RATE = 1e-12
RATE_NAMES = ("flip_0_to_1", "flip_1_to_0")  # The attributes, and the columns of every table.
ESTIMATE = "estimate"  # The word that asks for the noise to be learned from the shots.


def _checked_rates(name: str, given: ArrayLike) -> np.ndarray:
    rates = finite_array(name, given)
    if rates.ndim > 1 or not rates.size:
        raise InputError(
            f"{name} has shape {rates.shape}; give one number, or a list with one for each qubit"
        )
    if len(outside := np.flatnonzero((rates < 0) | (rates > 1))):
        place = f"[{outside[0]}]" if rates.ndim else ""
        raise InputError(
            f"{name}{place} is {rates.flat[outside[0]]:g}; a rate must lie between 0 and 1 "
            "(divide a percentage by 100)"
        )
    return rates


def _in_words(rates: Any) -> str:
    low, high = np.min(rates), np.max(rates)
    return f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}"


class ReadoutNoise:
    """Independent readout errors, whose rate depends on the qubit and on its true value.

    Bit 0 is spin +1, and bit 1 is spin −1. Pass the noise to ``decode`` or ``compare`` as
    ``noise``. ``read_noise`` reads one from a calibration file, and ``estimate_noise`` fits one.

    Parameters
    ----------
    flip_0_to_1
        The probability that a qubit in state 0 is read as 1: one number for the whole device, or
        one for each physical spin, in the layout's order.
    flip_1_to_0
        The probability that a qubit in state 1 is read as 0, given in the same way.

    Attributes
    ----------
    flip_0_to_1 : float or numpy.ndarray
        The rate at which a 0 is misread. It is an array if either rate was given for each qubit.
    flip_1_to_0 : float or numpy.ndarray
        The rate at which a 1 is misread.

    Raises
    ------
    InputError
        If a rate is NaN or lies outside 0 to 1, or if the two lists differ in length.

    Notes
    -----
    A decoder trusts a spin by the logarithm of its odds of being right. Those odds are
    (1 − flip_0_to_1) / flip_1_to_0 for a spin that was read as 0, and
    (1 − flip_1_to_0) / flip_0_to_1 for a spin that was read as 1. A qubit whose two rates add up
    to 1 says nothing about its state, and counts as lost. That holds for a dead qubit, with the
    rates 0.5 and 0.5, and for a stuck qubit, with the rates 0 and 1.

    Examples
    --------
    >>> decay = pl.ReadoutNoise(flip_0_to_1=0, flip_1_to_0=0.4)
    >>> readout = [1, 1, -1]  # No code state. The −1 is certain, so one of the +1 has decayed.
    >>> int(pl.decode(readout, "nearest", noise=decay).physical[2])
    -1
    """

    def __init__(self, flip_0_to_1: ArrayLike, flip_1_to_0: ArrayLike) -> None:
        up = _checked_rates("flip_0_to_1", flip_0_to_1)
        down = _checked_rates("flip_1_to_0", flip_1_to_0)
        if up.ndim and down.ndim and len(up) != len(down):
            raise InputError(
                f"flip_0_to_1 has {len(up)} rates and flip_1_to_0 has {len(down)}; give both for "
                "the same qubits"
            )
        self._rates = np.array(np.broadcast_arrays(up, down))
        self._rates.flags.writeable = False

    @property
    def flip_0_to_1(self) -> Any:
        """The probability that a 0 is read as 1, as a number or as one for each qubit."""
        return self._rates[0] if self._rates.ndim > 1 else float(self._rates[0])

    @property
    def flip_1_to_0(self) -> Any:
        """The probability that a 1 is read as 0, as a number or as one for each qubit."""
        return self._rates[1] if self._rates.ndim > 1 else float(self._rates[1])

    def apply(self, spins: ArrayLike, seed: int = 0) -> np.ndarray:
        """Add this noise to ideal readouts.

        Parameters
        ----------
        spins
            Spins of ±1 with shape (..., N). They are left unchanged.
        seed
            The seed of the errors, 0 by default. The same seed gives the same errors.

        Returns
        -------
        numpy.ndarray
            The noisy spins, as int8 ±1 with the same shape.

        Raises
        ------
        InputError
            If the noise has rates for another number of qubits than N.

        Examples
        --------
        >>> pl.ReadoutNoise(0, 1).apply([1, -1, -1])
        array([1, 1, 1], dtype=int8)
        """
        noisy = np.array(spin_array("spins", spins), order="C")
        size = noisy.shape[-1]
        up, down = qubit_rates(self, size)
        generator = np.random.default_rng(whole("seed", seed, 0))
        rows = noisy.reshape(-1, max(size, 1))
        step = rows_at_once(size)
        for first in range(0, len(rows), step):
            part = rows[first : first + step]
            part[generator.random(part.shape) < np.where(part > 0, up, down)] *= -1
        return noisy

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ReadoutNoise) and np.array_equal(self._rates, other._rates)

    def __hash__(self) -> int:
        return hash(tuple(self._rates.flat))

    def __repr__(self) -> str:
        qubits = f" of {self._rates.shape[1]:,} qubits" if self._rates.ndim > 1 else ""
        return (
            f"<{type(self).__name__}{qubits}: 0→1 {_in_words(self.flip_0_to_1)}, "
            f"1→0 {_in_words(self.flip_1_to_0)}>"
        )


def checked_noise(noise: Any) -> ReadoutNoise:
    if not isinstance(noise, ReadoutNoise):
        raise InputError(
            f"noise must be a ReadoutNoise, not {noise!r:.40}; make one with "
            "ReadoutNoise(flip_0_to_1, flip_1_to_0), read_noise or estimate_noise"
        )
    return noise


def qubit_rates(noise: ReadoutNoise, size: int, unused: int = 0) -> np.ndarray:
    """Return the rates (2, ``size``) at which each qubit's 0 and 1 are misread.

    The noise may also cover a number of ``unused`` qubits that follow those.
    """
    rates = np.array([noise.flip_0_to_1, noise.flip_1_to_0])
    if rates.ndim == 1:
        return rates[:, None].repeat(size, axis=1)
    if rates.shape[1] not in (size, size + unused):
        raise InputError(
            f"the noise has rates for {rates.shape[1]} qubits, and the readouts have {size}; give "
            "one rate for each physical spin, or say which device qubit each was measured on, "
            "with the option qubits"
        )
    return rates[:, :size]
