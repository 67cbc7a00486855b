qac-glass:
  draw: figures.glass
  title: QAC on the spin glass
  caption: >-
    The three strategies decode one spin glass under both penalties. Brighter is faster, and grey had no hit.
    The cross marks the best point: compare its height in (a) and (c).
qac-chains:
  draw: figures.chains
  title: QAC on antiferromagnetic chains
  caption: >-
    The three strategies decode open chains of growing length, with couplings of 1/4 and the star penalty. At
    γ = 0 replicas may settle in opposite ground states: that slows (a), but not (b) or (c). At large β every
    chain is a quench, so a cross may lie anywhere along its row.
  claims: [qac-best-gamma-chain, qac-best-gamma-vs-replica-chain]
qac-uncoupled:
  draw: figures.uncoupled
  title: Independent replicas against closed forms
  caption: >-
    Three replicas of five spins with fields are sampled at γ = 0, and the samples are weighted by 1/α. The
    marks are p from enumeration, 1 − (1 − p)³ and p³.
  claims: [qac-pa, qac-pb]
qac-ground-states:
  draw: figures.ground_states
  title: Does the ground state depend on β and γ?
  caption: >-
    All physical states are enumerated, for problems of four spins with fields. Where the parity layout is
    dark, its lowest state is no code state.
  claims: ["*-ground-state"]
qac-ensemble:
  draw: plotting.ensembles.strips
  title: QAC's claims, instance by instance
  caption: >-
    Above: the best γ of the majority vote minus that of a rival, with their mean. Below: at γ = 0, the vote's
    success per readout minus that of one replica alone, with their median.
  claims: ["*"]
