fig02:
  draw: figures.layouts.drawing
  title: "Fig. 2: the parity layout"
  caption: >-
    Seven logical spins in the extended layout. Spin ij carries the product of logical spins i and j, and each
    plaquette checks the four spins around it. The dashed triangle is the original layout. Flipping every spin
    on the dotted line flips logical spin 4.
fig03:
  draw: figures.layouts.drawing
  title: "Fig. 3: QAC with a star penalty"
  caption: >-
    Four replicas of a problem of four spins; i,k is spin i of replica k. Each replica is tied to the first
    (Eq. 37).
fig04:
  draw: figures.layouts.drawing
  title: "Fig. 4: QAC with a chain penalty"
  caption: >-
    The replicas are those of Fig. 3, but each is tied to the one before it (Eq. 38).
fig06:
  draw: figures.layouts.drawing
  title: "Fig. 6: a QAC readout as a matrix"
  caption: >-
    The majority vote runs along a row. The best-replica strategy chooses a column.
fig09:
  draw: figures.matrices.galleries
  title: "Fig. 9: readouts at A"
  caption: >-
    Left: how often each spin agrees with the target; a blue spin is mostly wrong. Right: errors of the first
    vote, errors of the logical estimate and violated plaquettes, for up to ten readouts of each class, drawn
    by a fixed hash of chain and step. A blue cross is a flipped logical spin.
fig10:
  draw: figures.spectra.spectra
  title: "Fig. 10: spectra at A"
  caption: >-
    Energies of the readouts (a to c) and of their logical estimates (d), as the rejection-free chain visits
    them. The classes are drawn over one another. The dashed class decodes to the target although its estimate
    is no code state, and so falls into one bin in (d). Tied second votes are missing from (d).
fig11:
  draw: figures.matrices.galleries
  title: "Fig. 11: readouts at B"
  caption: >-
    The panels are those of Fig. 9, at the point B. Look for spins that are nearly always wrong: where γ is
    small, a spin follows its own coupling, whatever the target asks of it.
fig12:
  draw: figures.spectra.spectra
  title: "Fig. 12: spectra at B"
  caption: >-
    The panels are those of Fig. 10, at the point B. See in (c) how far the readouts are from the code space,
    where the penalty is zero, and in (d) how many decode to the lowest energy all the same.
fig13:
  draw: figures.matrices.example
  title: "Fig. 13: a readout that the two-vote strategy solves"
  caption: >-
    This readout decodes to the target, although its first vote gives no code state. Of all such readouts at
    B, it has the smallest hash of chain and step. Panel (c) shows its errors.
  claims: [code-states-unchanged]
fig14:
  draw: figures.matrices.flaw
  title: "Fig. 14: the strategy's flaw"
  caption: >-
    The second vote on the readout of Fig. 13 is shown for every row. The strategy reads row 1; a row with a
    blue or a white cell in (c) would have failed.
fig15:
  draw: figures.matrices.reversed_instance
  title: "Fig. 15: the instance with J reversed"
  caption: >-
    Compare (a) with Fig. 8(c), at the same budget, and look in (c) for a row without a blue spin, which would
    be a logical line that is right on average.
fig16:
  draw: figures.matrices.rounds
  title: "Fig. 16: errors against the number of rounds"
  caption: >-
    Left: F^(n) on the readout of Fig. 13 and on a similar readout at B′. Right: means over all readouts of a
    thinned series, not only those like Fig. 13's, with 95% intervals over chains. Violated plaquettes vanish
    on any code state, wrong spins only on the target.
  claims: [row-error-bound]
figA1:
  draw: figures.toy.levels
  title: "Fig. A1: the toy model's levels"
  caption: >-
    The eight states of three spins, with each level's Boltzmann weight as a power of K = exp(−2β).
figA2:
  draw: figures.toy.laws
  title: "Fig. A2: its two stationary laws"
  caption: >-
    Both laws come from the exact transition kernels at K = 1/4. Dropping self-loops moves weight out of the
    deep states.
  claims: [toy-stationary-laws, toy-period-two]
figA4:
  draw: figures.toy.algorithms
  title: "Fig. A4: three algorithms"
  caption: >-
    The spectra of 100 chains of about 5,000 flips are drawn beside the exact laws. Only standard Metropolis
    waits in a state; the other two sample the same law as each other.
  claims: [toy-boltzmann-recovered, rejection-free-is-faster]
paper-ensemble:
  draw: plotting.ensembles.strips
  title: The paper's claims, instance by instance
  caption: >-
    Each panel is a row of the claims above, whose criterion says what the axis shows. Every instance has its
    own A, B and B′, chosen on some chains and measured on others. The estimate is the median. The figures
    below show one of these instances.
  claims: ["*"]
  if_inconclusive:
    iteration-reaches-target*: >-
      On a typical instance, decoding takes {measured%} of the readouts like Fig. 13's to the target, and with 95% confidence between {low%} and
      {high%}. The criterion of 74% lies in that range.
    noise-matters-ensemble: With 95% confidence, independent errors change the trees' success per readout by between {low} and {high}.
    speedup*: The factor is between {low} and {high}, with 95% confidence, and the criterion lies in that range.
