# For PBS, SGE and the like. docs/cluster.md says what to change for a site.
executor: cluster-generic
# PBS Pro or OpenPBS. For SGE:
#   qsub -terse -V -cwd -j y -o .snakemake/log -pe smp {threads}
#     -l h_rt=$(({resources.runtime} * 60)),h_vmem={resources.mem_mb}M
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
