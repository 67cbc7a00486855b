fig07:
  draw: figures.couplings
  title: "Fig. 7: the couplings"
  caption: The instance that the landscapes are measured on. Each coupling becomes a field on one physical spin. Terms of three or more spins are not shown.
fig08:
  draw: figures.three_landscapes
  title: "Fig. 8: three landscapes"
  caption: >-
    The share of chains that reach (a) any code state, (b) the target as a code state and (c) the target
    after the decoder that the panel names. No code state occurred below the dashed line. Compare where (b) and (c)
    are bright, and their step budgets. A and B are where most chains hit, unless the config sets them.
  answers:
    - question: Does decoding save a thermal sampler nearly 400 times its steps, as the paper says?
      claim: speedup-per-instance
      sentence: >-
        On a typical instance it saves a factor of {measured} (95% interval {low} to {high}), over {n} instances. We
        count 200 or more as nearly 400.
    - question: Does decoding work best where the sampler finds no valid states, as the paper says?
      claim: disjoint-regions
      sentence: >-
        Where the two regions come closest, the sampler alone has {measured} of its best success (95% interval {low} to
        {high}). We count less than half as a yes.
decoder-landscapes:
  draw: figures.by_decoder
  title: Landscapes of every decoder
  caption: >-
    Fig. 8 for each decoder in the config, on the same stored readouts. The bottom row of a grid that
    starts at γ = 0 has no penalty: where it is as bright as the rest, the penalty adds nothing.
  answers:
    - question: Which thermal setting and decoder suit this problem?
      among: decoder != 'none' and chains > 0
      sentence: >-
        The most chains, a share of {success} (95% interval {low} to {high}), reach the target with the decoder
        {decoder} at β = {beta} and γ = {gamma}. That is the best of many settings, so it flatters a little.
