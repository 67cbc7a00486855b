qac-glass:
  draw: figures.glass
  title: QAC on the spin glass
  caption: >-
    The three strategies under both penalties. The cross marks the most hits for the steps spent. Compare
    its height in (b) and (c), and see how (c) does in the row γ = 0.
qac-chains:
  draw: figures.chains
  title: QAC on antiferromagnetic chains
  caption: >-
    The same for open chains of growing length, with couplings of 1/4 and the star penalty. At γ = 0
    replicas may settle in opposite ground states: that defeats (a), but not (b) or (c).
qac-uncoupled:
  draw: figures.uncoupled
  title: Independent replicas against closed forms
  caption: >-
    Three replicas of five spins with fields, at γ = 0, weighted by 1/α. The marks are p from enumeration,
    1 − (1 − p)³ and p³.
qac-ground-states:
  draw: figures.ground_states
  title: Does the ground state depend on β and γ?
  caption: >-
    All physical states of problems of four spins with fields, enumerated. Where the parity layout is dark,
    its lowest state is no code state.
