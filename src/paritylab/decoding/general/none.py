"""The decoder ``none``, which corrects nothing. The paper calls it MAP."""

from paritylab.decoding.batches import Kernel
from paritylab.decoding.codes import Code, Needs
from paritylab.decoding.decoder import Sees, decoder
from paritylab.decoding.general.bases import as_it_stands
from paritylab.decoding.triangle.lines import from_physical


@decoder("none", needs=Needs.CHECKS, sees=Sees.READOUT, follows_gauge=True)
def none(code: Code) -> Kernel:
    """Keep the readout, which is valid only if it is a code state."""
    return lambda batch: as_it_stands(code.layout, batch)


@none.on(Needs.TRIANGLE)
def _on_the_triangle(code: Code) -> Kernel:
    return lambda batch: from_physical(code.triangle, batch.spins, batch.shots)
