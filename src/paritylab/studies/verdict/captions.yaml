verdict-flips:
  draw: figures.costs
  title: Flips to the ground state
  caption: >-
    Each point is the median over fresh instances of the mean flips to a hit, restarts included. The intervals
    cover the instances and the tuning. An arrow on a bar is a bound, where half the instances were never
    solved; an arrow on a point is an interval with no upper end. Quartiles are in the table.
  claims: ["*-unencoded-flips"]
verdict-sweeps:
  draw: figures.costs
  title: Sweeps to the ground state
  caption: >-
    The cost is counted in flips for each physical spin. This measure is nearer to the time of a device, which
    moves all its spins at once, and it gives a larger encoding its spins for free.
  claims: ["*-unencoded-sweeps"]
timing-verdict:
  draw: figures.costs
  title: CPU time to the ground state
  caption: >-
    The time includes seeding, sampling, decoding and energies. The decoder's stride and rounds are tuned for
    time. The black line is the unencoded chain.
  claims: [rejection-free-*]
verdict-speedup:
  draw: figures.speedup
  title: The speed-up, without tuning on the instance
  caption: >-
    The flips without decoding are divided by the flips with decoding, instance by instance. All instances
    share one setting. An arrow is a bound, where the undecoded chain never hit: the speed-up is larger by an
    unknown factor.
  claims: [speedup-ensemble]
timing-speedup:
  draw: figures.speedup
  title: The speed-up in CPU time
  caption: >-
    The CPU time without decoding is divided by the CPU time with decoding. Decoding pays above the dotted
    line.
  claims: [speedup-cpu]
verdict-controls:
  draw: figures.controls
  title: Controls
  caption: >-
    (a) A ratio near 1 means that the energy penalty adds nothing. (b) A ratio near 1 would mean that the
    decoder needs no sampler. (c) The signs of the couplings are decoded once, with no sampling at all.
  claims: [constraints-help*, penalty-dispensable*]
verdict-rounds:
  draw: figures.rounds
  title: How must n grow with K?
  caption: >-
    F^(n) decodes independent thermal readouts at its own best setting. See where the curves level off, and
    how slowly that moves with K.
  claims: [rounds-*]
verdict-spread:
  draw: figures.spread
  title: Dependence on the instance
  caption: >-
    The upper quartile of the cost is divided by the lower quartile. A method that treats all instances alike
    is near 1.
  claims: [iterated-depends-*]
timing-unencoded:
  draw: figures.unencoded
  title: Does any encoding beat no encoding?
  caption: >-
    Each method's cost is divided by the cost of the same rejection-free chain on the logical problem. A
    method wins only below the dashed line. Flips and sweeps leave out the decoder's work; CPU time counts it.
  claims: ["*beats-unencoded"]
  answers:
    - question: On an ordinary computer, is the parity layout faster than not encoding at all?
      claim: parity-beats-unencoded
      sentence: >-
        The unencoded sampler takes {measured} times the CPU time of the layout with its best decoder (95%
        interval {low} to {high}).
timing-plus-minus:
  draw: figures.unencoded
  title: Does any encoding beat no encoding with ±1 couplings?
  caption: >-
    The couplings have one size and random signs, so the ground states are often degenerate.
  claims: ["*beats-unencoded*-plus-minus"]
