# Every output, from a small problem on a small grid. The numbers are no reproduction.
results: results/quick
spins: 8
ensemble_instances: 3
scout_instances: 2
betas: [2, 6, 16]
gammas: [0.5, 3, 8]
chains: 24
steps: 4000
window: 200
series_chains: 6
fresh_length: 5

qac_spins: 6
qac_lengths: [4, 8]
qac_betas: [2, 8]
qac_gammas: [0, 1]
qac_chains: 24
qac_steps: 100

channel_shots: 2000
channel_exact_spins: 5
channel_sampled_shots: 20
channel_sampled_spins: 7

flip_sizes: [8, 12]
flip_rates: [0.1, 0.2, 0.3]
flip_shots: 1000

verdict_sizes: [6, 8]
verdict_instances: 6
verdict_pilots: 1
verdict_tunings: 2
verdict_budget: 0.002

anneal_sizes: [5, 6]
anneal_instances: 2
anneal_pilots: 1
anneal_reads: 16
anneal_millikelvin: [24]
anneal_sweeps: [8, 32]
anneal_penalties: [0, 0.5, 8]
anneal_scales: [1]
anneal_cubic: [[6, 8]]
anneal_regular: [6]
anneal_sparse_sweeps: [8, 300]
anneal_primary_instances: 3
anneal_effort: 0.05
anneal_exact_sizes: [4]
anneal_exact_instances: 2
