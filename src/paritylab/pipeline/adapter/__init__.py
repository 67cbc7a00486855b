"""All use of Snakemake from Python.

Much of that use is of internals, which move between versions. Importing this package therefore
first checks that they are all there.
"""

from paritylab.pipeline.adapter.needs import check_snakemake

check_snakemake()
