# For PBS Pro and OpenPBS, or with another submit command for any scheduler. With qsub or sbatch, a
# status command is supplied. docs/cluster.md says what to change for a site.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  qsub -V -j oe -o .snakemake/log/
  -l select=1:ncpus={threads}:mem={resources.mem_mb}mb
  -l walltime=$(({resources.runtime} * 60))
cluster-generic-cancel-cmd: qdel
jobs: 100
local-cores: 2
latency-wait: 60
# Each attempt asks for as much memory and time again.
retries: 2
# A submission holds fifty grid points, and works on as many at once as it has cores.
cores: 4
