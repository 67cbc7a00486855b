"""Every use of Snakemake from Python. Much of it is of internals, which move between versions.

So importing this package first checks that they are all there.
"""

from paritylab.pipeline.adapter.needs import check_snakemake

check_snakemake()
