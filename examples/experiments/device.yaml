# A folder of shots with a sample sheet. These shots are simulated, and stand in for a device's.
results: results/device
experiment:
  sheet: runs.csv
  decoders: [none, bit-flip, nearest]
