anneal-choices:
  draw: figures.choices
  title: Which encoding, penalty and decoder
  caption: >-
    Each encoding with the penalty and the decoder that did best on pilot runs, measured on fresh ones. All terms are
    scaled into one hardware range and have control errors; the table also has the cases without. The grey bar uses
    no annealer: it flips the signs of the couplings at random, and decodes them as the parity layout.
  answers:
    - question: Which encoding suits this problem on a quantum annealer?
      among: regime == 'with errors' and help == 'sees J' and encoding not in ['none', 'no-annealer']
      sentence: >-
        The encoding {encoding} does best, with {qubits} qubits, a penalty of c = {penalty} and the decoder {decoder}.
        It reaches the target in a share of {success} of its simulated anneals (95% interval {low} to {high}).
anneal-success:
  draw: figures.success
  title: Success of one simulated quantum anneal
  caption: >-
    The mean over fresh instances, for each encoding at its own best penalty and decoder. Within a row, every encoding
    gets the same kind of help after its readout. The table has every schedule, temperature and run length, and the
    qubits that each encoding uses. QAC and no encoding need a chip that couples all pairs, which the others do not.
  answers:
    - question: Does decoding pay on a simulated quantum annealer?
      claim: anneal-decoding-pays
      sentence: >-
        Decoding changes the share of anneals that give the best state by {measured} (95% interval {low} to {high}).
    - question: Does the decoded parity layout beat the usual minor embedding?
      claim: anneal-parity-vs-minor
      sentence: >-
        Its share minus that of the better embedding is {measured} (95% interval {low} to {high}).
    - question: Does the annealer do more for the layout than random noise would?
      claim: anneal-beats-no-annealer
      sentence: >-
        Its share minus that of randomly flipped signs, with the same decoder, is {measured} (95% interval {low} to
        {high}). Monte Carlo sweeps are not physical time, so none of this is a speed on a device.
anneal-sweeps:
  draw: figures.sweeps
  title: Sweeps to a solution
  caption: >-
    All sweeps on the fresh instances over all their hits, with the run length chosen on the pilots too. Easy instances
    weigh most in it; the table also has the median instance. An arrow marks an interval that is open above. Monte
    Carlo sweeps are not physical time, and the decoder's work is not counted.
anneal-penalties:
  draw: figures.penalties
  title: Success against the penalty
  caption: >-
    Every decoder of the parity layout reads the same anneals. At c = 0 its qubits do not interact, and the annealer
    only copies the signs of the couplings, with thermal noise.
anneal-decoding-pays:
  draw: figures.question
  title: Does decoding pay on an annealer?
  caption: Decoded minus undecoded success of the parity layout, each at its own best penalty. Above the line, decoding wins.
  claims: [anneal-decoding-pays*]
anneal-decoder-or-schedule:
  draw: figures.question
  title: Is it the decoder, or the penalty?
  caption: >-
    Albash, Vinci and Lidar found no gain from a vote over spanning trees. The paper suspects their decoder or their
    parameters. The first panel sets a better decoder against a weaker penalty, and the others change one at a time.
  claims: [anneal-decoder-or-schedule*]
anneal-parity-vs-minor:
  draw: figures.question
  title: The parity layout or a minor embedding?
  caption: >-
    Above the line, the parity layout wins. "Chip" is whichever of Chimera and Zephyr did better on the pilots. Both
    sides have their best penalty, and their best decoder of the same kind.
  claims: [anneal-parity-vs-minor*]
anneal-penalty-helps:
  draw: figures.question
  title: Does the penalty help?
  caption: >-
    On the left, the best penalty against none. On the right, constraints that rise earlier or later than the problem,
    against constraints that rise with it.
  claims: [anneal-penalty-helps*]
anneal-beats-no-annealer:
  draw: figures.question
  title: Is the annealer needed?
  caption: >-
    The annealed parity layout against the same decoder on the signs of the couplings, flipped independently at their
    best rates. On the line, the annealer does nothing that a random number generator could not.
  claims: [anneal-beats-no-annealer*]
anneal-exact-agrees:
  draw: figures.exact
  title: Exact dynamics beside the path integral
  caption: >-
    The same small instances under the Schrödinger equation, for 2 ns at zero temperature, and under the path integral,
    for 64 sweeps at 12 mK. The levels need not agree. The question is whether the curves have the same order and shape.
  claims: [anneal-exact-agrees*]
