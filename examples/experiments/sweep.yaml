# Every combination of the lists is a run: 6 graphs, 2 lengths and 3 penalties.
results: results/sweep
experiment:
  problem: graphs/*.rudy
  format: rudy
  method: thermal
  schedule: linear
  rescale: true
  beta: 4
  sweeps: [10, 100]
  strength: [0.1, 0.3, 1]
  reads: 200
  decoders: [none, bit-flip, nearest]
