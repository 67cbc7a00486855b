fig07:
  draw: figures.couplings
  title: "Fig. 7: the couplings"
  caption: The instance that the landscapes are measured on. Each coupling becomes a field on one physical spin.
fig08:
  draw: figures.three_landscapes
  title: "Fig. 8: three landscapes"
  caption: >-
    The share of chains that reach (a) any code state, (b) the target as a code state and (c) the target
    after the two-vote strategy. No code state occurred below the dashed line. Compare where (b) and (c)
    are bright, and their step budgets. A and B are where most chains hit, unless the config sets them.
decoder-landscapes:
  draw: figures.by_decoder
  title: Landscapes of every decoder
  caption: >-
    Fig. 8 for each decoder in the config, on the same stored readouts. The bottom row of a grid that
    starts at γ = 0 has no penalty: where it is as bright as the rest, the penalty adds nothing.
