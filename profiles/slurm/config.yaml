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
# Fifty grid points go in one submission, and as many run at once as fit in mem_mb.
groups:
  sample: landscape
  decode: landscape
  sample_qac: qac
  decode_qac: qac
group-components:
  landscape: 50
  qac: 50
resources:
  mem_mb: 7000
