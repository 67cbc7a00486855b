# What the Snakemake workflow catalog shows about this workflow.
usage:
  mandatory-flags:
    desc: >-
      No flag is needed, but the Snakefile imports the package paritylab. Install it beside Snakemake
      first, with `pip install .` in a clone of the same version.
    flags: ""
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: false  # The workflow writes its own report.html.
