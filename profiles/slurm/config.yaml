# docs/cluster.md says what to change for a site.
executor: slurm
# default-resources:
#   slurm_account: your-account
#   slurm_partition: your-partition
# squeue needs no accounting database, unlike the plugin's default.
slurm-status-command: squeue
jobs: 100
local-cores: 2
latency-wait: 60
# Each attempt asks for as much memory and time again.
retries: 2
# A submission holds fifty grid points, and works on as many at once as it has cores.
cores: 4
