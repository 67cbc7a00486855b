studies:
  paper: The paper
  own: Your problem
  qac: QAC
  channels: Channels
  decoders: Decoders
  verdict: Does decoding pay?
figures:
  fig02:
    title: "Fig. 2: the parity layout"
    caption: >-
      Seven logical spins in the extended layout. Spin ij carries the product of logical spins i and j,
      and each plaquette checks the four spins around it. The dashed triangle is the original layout.
      Flipping every spin on the dotted line flips logical spin 4.
  fig03:
    title: "Fig. 3: QAC with a star penalty"
    caption: >-
      Four replicas of a problem of four spins; i,k is spin i of replica k. Each replica is tied to the
      first (Eq. 37).
  fig04:
    title: "Fig. 4: QAC with a chain penalty"
    caption: The same replicas, each tied to the one before it (Eq. 38).
  fig06:
    title: "Fig. 6: a QAC readout as a matrix"
    caption: The majority vote runs along a row. The best-replica strategy chooses a column.
  fig07:
    title: "Fig. 7: the couplings"
    caption: The instance that the landscapes are measured on. Each coupling becomes a field on one physical spin.
  fig08:
    title: "Fig. 8: three landscapes"
    caption: >-
      The share of chains that reach (a) any code state, (b) the target as a code state and (c) the target
      after the two-vote strategy. No code state occurred below the dashed line. Compare where (b) and (c)
      are bright, and their step budgets. A and B are where most chains hit, unless the config sets them.
  fig09:
    title: "Fig. 9: readouts at A"
    caption: >-
      Left: how often each spin agrees with the target; a blue spin is mostly wrong. Right: errors of the
      first vote, errors of the logical estimate and violated plaquettes, for up to ten readouts of each
      class, drawn by a fixed hash of chain and step. A blue cross is a flipped logical spin.
  fig10:
    title: "Fig. 10: spectra at A"
    caption: >-
      Energies of the readouts (a to c) and of their logical estimates (d), as the rejection-free chain
      visits them. The classes are drawn over one another. The dashed class decodes to the target although
      its estimate is no code state, and so falls into one bin in (d). Tied second votes are missing from (d).
  fig11:
    title: "Fig. 11: readouts at B"
    caption: >-
      As Fig. 9. Look for spins that are nearly always wrong: where γ is small, a spin follows its own
      coupling, whatever the target asks of it.
  fig12:
    title: "Fig. 12: spectra at B"
    caption: >-
      As Fig. 10. See in (c) how far the readouts are from the code space, where the penalty is zero, and
      in (d) how many decode to the lowest energy all the same.
  fig13:
    title: "Fig. 13: a readout that the two-vote strategy solves"
    caption: >-
      The first readout at B, in the hash's order, whose logical estimate is the target although its first
      vote gives no code state. Count its errors in (c).
  fig14:
    title: "Fig. 14: the strategy's flaw"
    caption: >-
      The second vote on the same readout, for every row. The strategy reads row 1; a row with a blue or a
      white cell in (c) would have failed.
  fig15:
    title: "Fig. 15: the instance with J reversed"
    caption: >-
      Compare (a) with Fig. 8(c), at the same budget, and look in (c) for a row without a blue spin, which
      would be a logical line that is right on average.
  fig16:
    title: "Fig. 16: errors against the number of rounds"
    caption: >-
      Left: F^(n) on the readout of Fig. 13 and on its like at B′. Right: means over a thinned series, with
      95% intervals over chains. Violated plaquettes vanish on any code state, wrong spins only on the target.
  figA1:
    title: "Fig. A1: the toy model's levels"
    caption: The eight states of three spins, with each level's Boltzmann weight as a power of K = exp(−2β).
  figA2:
    title: "Fig. A2: its two stationary laws"
    caption: At K = 1/4, from the exact kernels. Dropping self-loops moves weight out of the deep states.
  figA4:
    title: "Fig. A4: three algorithms"
    caption: >-
      Sampled spectra, from 100 chains of about 5,000 flips, beside the exact laws. Only standard Metropolis
      waits in a state; the other two sample the same law as each other.
  decoder-landscapes:
    title: Landscapes of every decoder
    caption: >-
      Fig. 8 for each decoder in the config, on the same stored readouts. The bottom row of a grid that
      starts at γ = 0 has no constraints: where it is as bright as the rest, the plaquettes add nothing.
  qac-glass:
    title: QAC on the spin glass
    caption: >-
      The three strategies under both penalties. The cross marks the most hits for the steps spent. Compare
      its height in (b) and (c), and see how (c) does in the row γ = 0.
  qac-chains:
    title: QAC on antiferromagnetic chains
    caption: >-
      The same for open chains of growing length, with couplings of 1/4 and the star penalty. At γ = 0
      replicas may settle in opposite ground states: that defeats (a), but not (b) or (c).
  qac-uncoupled:
    title: Independent replicas against closed forms
    caption: >-
      Three replicas of five spins with fields, at γ = 0, weighted by 1/α. The marks are p from enumeration,
      1 − (1 − p)³ and p³.
  qac-ground-states:
    title: Does the ground state depend on β and γ?
    caption: >-
      All physical states of problems of four spins with fields, enumerated. Where the parity layout is dark,
      its lowest state is no code state.
  repetition:
    title: The repetition code
    caption: >-
      Sampled failures against the closed forms. On the binary channel an even number of copies does no
      better than one fewer.
  nishimori:
    title: MAP against MPM decoding
    caption: >-
      Wrong physical spins against the decoding temperature. Theory puts the minimum at the Nishimori
      temperature, the dashed line. All temperatures decode the same words, so differences are surer than
      the bars suggest.
  independent-flips:
    title: Decoders under independent flips
    caption: >-
      Random code states, flipped with probability p. Lower is better, and no decoder can beat the dashed
      exact one. A point with no failure is left off the logarithmic axis; the table has its upper bound.
      With one error rate for all spins, weighted-mvd lies on top of mvd.
  timing-decoders:
    title: Their time a readout
    caption: The median over batches of packed readouts, with the range over batches and values of p.
  thermal-readouts:
    title: The decoder, or the noise?
    caption: >-
      Each decoder on the stored readouts, whose errors are correlated, and on the target with independent
      flips at the same per-spin rates. A gap between two decoders is the decoder's doing; a gap within a
      pair of bars is the correlations'.
  verdict-flips:
    title: Flips to the ground state
    caption: >-
      The median over fresh instances of the flips that reach the ground state with probability 0.99, with
      bootstrap intervals. Open triangles are lower bounds, where half the instances were never solved,
      and an arrow is an interval with no upper end.
      Quartiles, settings and optima on a grid's edge are in the table.
  timing-verdict:
    title: CPU time to the ground state
    caption: The same restarts in CPU time, with seeding, decoding and energies counted. Compare with the black line.
  verdict-speedup:
    title: Is 400× typical?
    caption: >-
      Flips without decoding over flips with it, instance by instance. Open triangles are bounds, mostly
      where the undecoded chain never hit.
  timing-speedup:
    title: What is left of it in CPU time?
    caption: The same ratio in CPU time. Decoding pays above the dotted line.
  verdict-controls:
    title: Controls
    caption: >-
      (a) A ratio near 1 means that the plaquettes add nothing. (b) A ratio near 1 would mean that the decoder
      needs no sampler. (c) One decoding of the signs of the couplings, with no sampling at all.
  verdict-rounds:
    title: How must n grow with K?
    caption: >-
      F^(n) on independent thermal readouts at the setting chosen for it. See where the curves level off,
      and how slowly that moves with K.
  verdict-spread:
    title: Dependence on the instance
    caption: The upper quartile of the cost over the lower one. A method that treats all instances alike is near 1.
  timing-unencoded:
    title: Does any encoding beat no encoding?
    caption: >-
      Each method's cost over that of the same rejection-free chain on the logical problem. A method wins
      only below the dashed line. Flips leave out the decoder's work; CPU time counts it.
