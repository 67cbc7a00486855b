# The paper in full. config/README.md explains every key.
results: null
seed: 0
spins: 14
instance: null
problem: null
experiment: null
decoder_files: null

ensemble_instances: null
speedup_instances: 384
sign_instances: 256
pattern_instances: 32
scout_instances: 16

betas: [1, 1.41, 2, 2.83, 4, 5.66, 8, 11.3, 16, 22.6, 32, 45.3, 64]
gammas: [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 12]
chains: 300
steps: 109200
window: 1092
stride: 1
decoders: [none, mvd, two-vote, iterated, bit-flip, best-line]
rounds: 5

point_a: null
point_b: null
point_b_prime: null
series_chains: 16
burn_in: 50
fresh_length: 20

qac_spins: 14
qac_instances: 64
qac_lengths: [4, 8, 16, 32]
qac_replicas: 4
qac_betas: [1, 2, 4, 8, 16, 32]
qac_gammas: [0, 0.25, 0.5, 1, 1.5, 2, 3, 5]
qac_chains: 200
qac_steps: 1000

channel_shots: 50000
channel_exact_spins: 8
channel_sampled_shots: 1000
channel_sampled_spins: 16

flip_sizes: [12, 14, 32, 52]
flip_rates: [0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4]
flip_shots: 20000

verdict_sizes: [8, 10, 12, 14, 16, 20, 24, 28]
verdict_instances: 32
verdict_pilots: 4
verdict_tunings: 4
verdict_budget: 0.16

anneal_sizes: [8, 12, 16, 20]
anneal_instances: 30
anneal_pilots: 16
anneal_reads: 32
anneal_pilot_reads: 8
anneal_schedules: [dwave]
anneal_millikelvin: [12]
anneal_sweeps: [16, 64, 256]
anneal_penalties: [0, 0.03, 0.06, 0.12, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 16]
anneal_scales: [0.25, 1]
anneal_cubic: [[12, 24], [20, 40], [20, 60]]
anneal_regular: [24]
anneal_sparse_sweeps: [16, 64, 256, 4096]
anneal_primary_instances: 384
anneal_effort: 0.3
anneal_exact_sizes: [4, 5, 6, 7]
anneal_exact_instances: 8
