independent-flips:
  draw: figures.failures
  title: Decoders under independent flips
  caption: >-
    Random code states, flipped with probability p. Lower is better, and no decoder can beat the dashed
    exact one. A point with no failure is left off the logarithmic axis; the table has its upper bound.
    With one error rate for all spins, weighted-mvd lies on top of mvd.
timing-decoders:
  draw: figures.times
  title: Their time a readout
  caption: The median over batches of packed readouts, with the range over batches and values of p.
thermal-readouts:
  draw: figures.thermal
  title: The decoder, or the noise?
  caption: >-
    Each decoder on the stored readouts, whose errors are correlated, and on the target with independent
    flips at the same per-spin rates. A gap between two decoders is the decoder's doing; a gap within a
    pair of bars is the correlations'.
