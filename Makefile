# Set-up only: build .venv from the pins, then hand over. ARGS goes to Snakemake.
PYTHON ?= $(shell command -v python3.11 || echo python3)
ARGS ?=
PIP = -m pip install --quiet --disable-pip-version-check

.PHONY: all quick test test-cluster bench lint pins

all: .venv/run.stamp
	@.venv/bin/python -m paritylab reproduce $(ARGS)

quick: .venv/run.stamp
	@.venv/bin/python -m paritylab reproduce --quick everything $(ARGS)

test: .venv/test.stamp
	.venv/bin/python -m pytest -n auto --maxprocesses 4 --dist loadgroup

# The Slurm plugin calls scontrol at every start of Snakemake, so it has an environment of its own.
test-cluster: .venv-cluster/cluster.stamp
	.venv-cluster/bin/python -m pytest -m cluster tests/test_cluster.py

bench: .venv/bench.stamp
	.venv/bin/python benchmarks/kernels.py $(ARGS)

lint: .venv/lint.stamp
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports
	.venv/bin/snakefmt --check Snakefile workflow
	.venv/bin/snakemake --lint

pins: .venv/run.stamp
	.venv/bin/python $(PIP) uv
	.venv/bin/python envs/pin.py

.venv/run.stamp .venv-cluster/run.stamp: envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("paritylab needs Python 3.11 or later; name one with: make PYTHON=...")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python $(PIP) -r envs/requirements.txt
	$(@D)/bin/python $(PIP) --no-deps --editable .
	touch $@

.venv/%.stamp: envs/%.txt .venv/run.stamp
	.venv/bin/python $(PIP) -r $<
	touch $@

.venv-cluster/cluster.stamp: envs/cluster.txt envs/test.txt .venv-cluster/run.stamp
	.venv-cluster/bin/python $(PIP) -r envs/cluster.txt -r envs/test.txt
	touch $@
