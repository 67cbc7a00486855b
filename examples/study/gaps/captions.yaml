gaps:
  draw: figures.mean_gap
  title: The gap above the ground state
  caption: The mean over instances, with its 95% interval.
