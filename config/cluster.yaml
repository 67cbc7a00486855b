# The verdict study with more instances, more sizes and over a hundred times the budget for each.
results: results/cluster
verdict_sizes: [8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32]
verdict_instances: 200
verdict_pilots: 10
verdict_tunings: 10
verdict_budget: 20
