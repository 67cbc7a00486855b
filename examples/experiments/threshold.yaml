# Each run samples until both decoders have failed 100 times, or until it has 20,000 shots.
results: results/threshold
experiment:
  method: flips
  spins: [8, 16, 32]
  error_rate: [0.1, 0.2, 0.3, 0.4]
  max_failures: 100
  max_shots: 20000
  decoders: [bit-flip, nearest]
