# These replace the paper's values whenever `problem` is set, so that a hundred variables take
# minutes and not hours. Your own config replaces them in turn.
chains: 32
window: 256
stride: null
series_chains: 8
