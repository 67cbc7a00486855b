fig07:
  draw: figures.couplings
  title: "Fig. 7: the couplings"
  caption: >-
    The instance that the landscapes are measured on. Each coupling becomes a field on one physical spin.
    Terms of three or more spins are not shown.
fig08:
  draw: figures.three_landscapes
  title: "Fig. 8: three landscapes"
  caption: >-
    The share of chains that reach (a) any code state, (b) the target as a code state and (c) the target after
    the decoder that the panel names. No code state occurred below the dashed line. Compare where (b) and (c)
    are bright, and their step budgets. A and B are where most chains hit, unless the config sets them. The
    chains start at random and need not have reached equilibrium, and the readouts of one chain are
    correlated. So each chain counts once.
  answers:
    - question: Does decoding save a thermal sampler nearly 400 times its steps, as the paper says?
      claim: speedup-per-instance
      sentence: >-
        With the sampler tuned on each of {n} instances, as in the paper, decoding saves a median factor of
        {measured} (95% interval {low} to {high}). Our criterion is a factor of at least 200. With a single
        setting for all instances, decoding saves a factor of {speedup-single-setting[measured]}
        ({speedup-single-setting[low]} to {speedup-single-setting[high]}). In CPU time on this machine, the
        decoder's included, the tuned factor is {speedup-per-instance-cpu[measured]}
        ({speedup-per-instance-cpu[low]} to {speedup-per-instance-cpu[high]}).
    - question: Does decoding work best where the sampler finds no valid states, as the paper says?
      claim: disjoint-regions
      sentence: >-
        Where the two regions come closest, the sampler alone has {measured%} of its best success (95%
        interval {low%} to {high%}). We count less than half as a yes.
decoder-landscapes:
  draw: figures.by_decoder
  title: Landscapes of every decoder
  caption: >-
    Fig. 8 is repeated for each decoder in the config. All panels use the same stored readouts and the same
    number of steps, so the panel of the decoder none is darker than Fig. 8 (b). The bottom row of a grid that
    starts at γ = 0 has no penalty: where it is as bright as the rest, the penalty adds nothing.
  answers:
    - question: Which thermal setting and decoder suit this problem?
      among: decoder != 'none' and chains > 0
      sentence: >-
        The decoder {decoder} at β = {beta} and γ = {gamma} {leads}. With it, a share of {success} (95%
        interval {low} to {high}) of the chains reach the target. That is the highest of many settings, so it
        flatters a little.
