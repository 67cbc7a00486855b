verdict-flips:
  draw: figures.costs
  title: Flips to the ground state
  caption: >-
    The median over fresh instances of the mean flips to a hit, restarts included. The intervals cover
    the instances and the tuning. An arrow on a bar is a bound, where half the instances were never solved;
    an arrow on a point is an interval with no upper end. Quartiles are in the table.
  claims: ["*-unencoded-flips"]
verdict-sweeps:
  draw: figures.costs
  title: Sweeps to the ground state
  caption: >-
    The same, in flips for each physical spin. That is nearer to the time of a device, which moves all its
    spins at once, and it gives a larger encoding its spins for free.
  claims: ["*-unencoded-sweeps"]
timing-verdict:
  draw: figures.costs
  title: CPU time to the ground state
  caption: >-
    Seeding, sampling, decoding and energies, with the decoder's stride and rounds tuned for time. Compare
    with the black line.
  claims: [rejection-free-*]
verdict-speedup:
  draw: figures.speedup
  title: The speed-up, without tuning on the instance
  caption: >-
    Flips without decoding over flips with it, instance by instance, with one setting for all instances.
    An arrow is a bound, where the undecoded chain never hit: the speed-up is larger by an unknown factor.
  claims: [speedup-ensemble]
timing-speedup:
  draw: figures.speedup
  title: What is left of it in CPU time?
  caption: The same ratio in CPU time. Decoding pays above the dotted line.
  claims: [speedup-cpu]
verdict-controls:
  draw: figures.controls
  title: Controls
  caption: >-
    (a) A ratio near 1 means that the energy penalty adds nothing. (b) A ratio near 1 would mean that the decoder
    needs no sampler. (c) One decoding of the signs of the couplings, with no sampling at all.
  claims: [constraints-help*, penalty-dispensable*]
verdict-rounds:
  draw: figures.rounds
  title: How must n grow with K?
  caption: >-
    F^(n) on independent thermal readouts at the setting chosen for it. See where the curves level off,
    and how slowly that moves with K.
  claims: [rounds-*]
verdict-spread:
  draw: figures.spread
  title: Dependence on the instance
  caption: The upper quartile of the cost over the lower one. A method that treats all instances alike is near 1.
  claims: [iterated-depends-*]
timing-unencoded:
  draw: figures.unencoded
  title: Does any encoding beat no encoding?
  caption: >-
    Each method's cost over that of the same rejection-free chain on the logical problem. A method wins
    only below the dashed line. Flips and sweeps leave out the decoder's work; CPU time counts it.
  claims: ["*beats-unencoded"]
  answers:
    - question: On an ordinary computer, is the parity layout faster than not encoding at all?
      claim: parity-beats-unencoded
      sentence: >-
        The unencoded sampler takes {measured} times the CPU time of the layout with its best decoder (95% interval
        {low} to {high}).
timing-plus-minus:
  draw: figures.unencoded
  title: The same with ±1 couplings
  caption: Couplings of one size and random signs, whose ground states are often degenerate.
  claims: ["*beats-unencoded*-plus-minus"]
