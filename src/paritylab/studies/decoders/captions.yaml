independent-flips:
  draw: figures.failures
  title: Decoders under independent flips
  caption: >-
    Each spin of a random code state is flipped with probability p. Lower is better, and no decoder can beat
    the dashed exact one. A point with no failure is left off the logarithmic axis; the table has its upper
    bound. With one error rate for all spins, weighted-mvd lies on top of mvd.
  claims: [nearest-vs-*, "*-independent"]
other-layouts:
  draw: figures.layout_failures
  title: Decoders on other layouts
  caption: >-
    Independent flips are decoded on four seeded layouts of N physical spins, none of which is the full
    triangle. Where the exact decoder can run, nearest lies on its dashed line. A readout has also failed if
    its lost spins leave the logical state open.
  claims: ["*-on-layouts"]
  answers:
    - question: Is the decoder nearest the one to use on a chip of any layout?
      claim: nearest-beats-bp-on-layouts
      sentence: >-
        Under independent errors, the failure rate of nearest is {measured} lower than that of belief
        propagation (95% interval {low} to {high}), over four layouts.
readout-noise:
  draw: figures.readout_noise
  title: What a model of the readout noise gains
  caption: >-
    The decoder nearest reads the shots of simulated devices. One-way noise misreads a 0 with probability 0.04,
    and a 1 with 0.35. Uneven qubits have rates between 0.03 and 0.45, and a twentieth each is dead or stuck.
    The points learn the noise from other shots than they are scored on. Rates for each qubit fall back to two
    rates below 100 shots, and if all shots come from one state. Bars and bands are 95% intervals over devices.
  claims: ["*-noise-gains"]
  answers:
    - question: Is it worth telling the decoder about a device's readout noise?
      claim: knowing-noise-gains
      sentence: >-
        On simulated devices with one-way or uneven noise, the true rates raise the share of shots that nearest
        decodes rightly by {measured} (95% interval {low} to {high}).
timing-decoders:
  draw: figures.times
  title: Decoding time for one readout
  caption: >-
    Each point is the median over batches of packed readouts, with the range over batches and values of p.
thermal-readouts:
  draw: figures.thermal
  title: The decoder, or the noise?
  caption: >-
    Each decoder reads the stored readouts, whose errors are correlated, and copies of the target with
    independent flips at the same rate for each spin. The difference within a pair of bars is therefore the
    effect of the correlations.
  claims: ["*-matters-at-*"]
