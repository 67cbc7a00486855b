"""Choose the faster of the two kernels of the rejection-free chain."""

from paritylab.encodings.hamiltonian import Hamiltonian
from paritylab.encodings.layout import Layout
from paritylab.encodings.triangle import Triangle
from paritylab.sampling.chains import Engine, EngineClass
from paritylab.sampling.general import GeneralEngine
from paritylab.sampling.lattice import LatticeEngine


def fastest_engine(layout: Layout, size: int) -> EngineClass:
    """Choose the engine for ``size`` spins, of which any past the layout's are ancillas."""
    return LatticeEngine if isinstance(layout, Triangle) and size == layout.size else GeneralEngine


def rejection_free(hamiltonian: Hamiltonian) -> Engine:
    return fastest_engine(hamiltonian.layout, hamiltonian.size)(hamiltonian)
