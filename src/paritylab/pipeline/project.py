"""Locate the workflow's own files, inside an installed package or around a checkout."""

from pathlib import Path

# Resolved, since a conda environment reaches the package through a link.
PACKAGE = Path(__file__).resolve().parents[1]
PROJECT = PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parents[1]
STATE = Path(".snakemake", "paritylab")  # In the current folder. Deleting it loses nothing.
