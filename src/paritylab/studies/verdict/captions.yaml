verdict-flips:
  draw: figures.costs
  title: Flips to the ground state
  caption: >-
    The median over fresh instances of the flips that reach the ground state with probability 0.99, with
    bootstrap intervals. Open triangles are lower bounds, where half the instances were never solved,
    and an arrow is an interval with no upper end.
    Quartiles, settings and optima on a grid's edge are in the table.
timing-verdict:
  draw: figures.costs
  title: CPU time to the ground state
  caption: The same restarts in CPU time, with seeding, decoding and energies counted. Compare with the black line.
verdict-speedup:
  draw: figures.speedup
  title: Is 400× typical?
  caption: >-
    Flips without decoding over flips with it, instance by instance. Open triangles are bounds, mostly
    where the undecoded chain never hit.
timing-speedup:
  draw: figures.speedup
  title: What is left of it in CPU time?
  caption: The same ratio in CPU time. Decoding pays above the dotted line.
verdict-controls:
  draw: figures.controls
  title: Controls
  caption: >-
    (a) A ratio near 1 means that the plaquettes add nothing. (b) A ratio near 1 would mean that the decoder
    needs no sampler. (c) One decoding of the signs of the couplings, with no sampling at all.
verdict-rounds:
  draw: figures.rounds
  title: How must n grow with K?
  caption: >-
    F^(n) on independent thermal readouts at the setting chosen for it. See where the curves level off,
    and how slowly that moves with K.
verdict-spread:
  draw: figures.spread
  title: Dependence on the instance
  caption: The upper quartile of the cost over the lower one. A method that treats all instances alike is near 1.
timing-unencoded:
  draw: figures.unencoded
  title: Does any encoding beat no encoding?
  caption: >-
    Each method's cost over that of the same rejection-free chain on the logical problem. A method wins
    only below the dashed line. Flips leave out the decoder's work; CPU time counts it.
