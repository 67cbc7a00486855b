# The verdict study with more instances, more sizes and over a hundred times the budget for each.
results: results/cluster
verdict_sizes: [8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32]
verdict_instances: 200
verdict_pilots: 10
verdict_tunings: 10
verdict_budget: 20

# The annealing study with more of everything.
anneal_sizes: [8, 12, 16, 20, 24, 28, 32]
anneal_instances: 100
anneal_pilots: 30
anneal_reads: 128
anneal_pilot_reads: 32
anneal_schedules: [dwave, linear]
anneal_millikelvin: [12, 48]
anneal_sweeps: [16, 64, 256, 1024, 4096]
anneal_primary_instances: 1000
anneal_effort: 3
anneal_exact_instances: 40
