# These replace the paper's values whenever `problem` is set, so that a hundred variables take
# minutes and not hours. Your own config replaces them in turn.
chains: 32
window: 256
stride: null
series_chains: 8
anneal_instances: 8
anneal_pilots: 4
anneal_pilot_reads: 16
anneal_sweeps: [256]
