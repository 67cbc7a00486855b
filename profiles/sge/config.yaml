# For Grid Engine. A status command is supplied. docs/cluster.md says what to change for a site.
executor: cluster-generic
# h_vmem is for each slot.
cluster-generic-submit-cmd: >-
  qsub -terse -V -cwd -S /bin/sh -j y -o .snakemake/log/ -pe smp {threads}
  -l h_rt=$(({resources.runtime} * 60))
  -l h_vmem=$((({resources.mem_mb} + {threads} - 1) / {threads}))M
cluster-generic-cancel-cmd: qdel
jobs: 100
local-cores: 2
latency-wait: 60
# Each attempt asks for as much memory and time again.
retries: 2
# A submission holds fifty grid points, and works on as many at once as it has cores.
cores: 4
