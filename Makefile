# Set-up only: build .venv from the pins, then hand over. ARGS goes to Snakemake.
PYTHON ?= $(shell command -v python3.11 || echo python3)
OTHER ?= python3.13
ARGS ?=
PYTEST = -m pytest -n auto --maxprocesses 4 --dist loadgroup
LIBRARY = -m "not workflow and not long and not cluster and not other_python"
INSTALL = envs/install.py
LOWEST_TOOLS = $(shell grep -E '^(hypothesis|pytest|pytest-xdist|stim)==' envs/test.txt)
CORE_TESTS = tests/cli/test_help.py tests/test_docs.py tests/test_promises.py tests/io/test_shots.py tests/io/test_stored.py
PEERS = $(patsubst envs/%.txt,.venv/%/installed,$(wildcard envs/peers/*.txt))

.PHONY: all quick test test-long test-library test-workflow test-python test-lowest test-cluster test-conda bench bench-cluster docs lint schema graphs pins

all: .venv/run.stamp
	@.venv/bin/python -m paritylab reproduce $(ARGS)

quick: .venv/run.stamp
	@.venv/bin/python -m paritylab reproduce --quick everything $(ARGS)

test: .venv/test.stamp $(PEERS)
	.venv/bin/python $(PYTEST)

test-long: .venv/test.stamp
	.venv/bin/python $(PYTEST) -m long

test-library: .venv/test.stamp $(PEERS)
	.venv/bin/python $(PYTEST) $(LIBRARY)

test-workflow: .venv/test.stamp $(PEERS)
	.venv/bin/python $(PYTEST) -m "workflow and not long and not conda and not cluster and not other_python"

# A plain install on the OTHER Python, whose tables must be those of .venv. BRIEF=1 runs fewer tests.
test-python: .venv/run.stamp
	$(OTHER) -m venv --clear .venv-other
	.venv-other/bin/python $(INSTALL) -c envs/requirements.txt -r envs/test.txt .
	.venv-other/bin/python $(PYTEST) $(LIBRARY) $(if $(BRIEF),$(CORE_TESTS) tests/support)
	.venv-other/bin/python -m pytest -m other_python tests/workflow/test_other_python.py

# A plain install with the lowest declared version of every library.
test-lowest: .venv/run.stamp
	$(PYTHON) -m venv --clear .venv-lowest
	.venv/bin/python envs/lowest.py > .venv-lowest/lowest.txt
	.venv-lowest/bin/python $(INSTALL) -c .venv-lowest/lowest.txt ".[ocean]" $(LOWEST_TOOLS)
	.venv-lowest/bin/python $(PYTEST) $(LIBRARY) $(CORE_TESTS)
	.venv-lowest/bin/python -m pytest -m other_python tests/workflow/test_other_python.py

# The Slurm plugin calls scontrol at every start of Snakemake, so it has an environment of its own.
# BRIEF=1 leaves out the profile cluster-generic.
test-cluster: .venv-cluster/cluster.stamp
	.venv-cluster/bin/python -m pytest -m cluster tests/workflow/test_cluster.py $(if $(BRIEF),-k "not generic")

# This needs conda on the PATH.
test-conda: .venv/test.stamp
	.venv/bin/python -m pytest -m conda tests/workflow/test_conventions.py

bench: .venv/bench.stamp
	.venv/bin/python benchmarks/kernels.py $(ARGS)

bench-cluster: .venv-cluster/cluster.stamp
	.venv-cluster/bin/python benchmarks/cluster.py

docs: .venv/docs.stamp
	PATH="$$PWD/.venv/bin:$$PATH" sphinx-build --quiet --fail-on-warning --fresh-env docs docs/_build/html
	@echo "The manual is docs/_build/html/index.html"

lint: .venv/lint.stamp
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports
	.venv/bin/snakefmt --check Snakefile workflow
	.venv/bin/snakemake --lint
	.venv/bin/zizmor --quiet --offline --strict-collection --config .github/zizmor.yml .github/workflows

schema: .venv/run.stamp
	.venv/bin/python -m paritylab.pipeline.config.reference

# Rules after the choice of A and B appear only once that has been made.
graphs: GRAPHS = --configfile config/quick.yaml --config results=results/graphs
graphs: .venv/run.stamp
	.venv/bin/python -m paritylab reproduce results/graphs/tables/points.csv $(GRAPHS)
	for study in paper qac channels decoders verdict annealing; do \
	    .venv/bin/snakemake $$study --rulegraph $(GRAPHS) > docs/rules/$$study.dot && \
	    dot -Tsvg -o docs/rules/$$study.svg docs/rules/$$study.dot && rm docs/rules/$$study.dot || exit 1; \
	done
	.venv/bin/snakemake --rulegraph --config results=results/graphs \
	    'experiment={sheet: examples/experiments/runs.csv, layout: grid}' | dot -Tsvg -o docs/rules/experiment.svg

pins: .venv/run.stamp
	.venv/bin/python $(INSTALL) uv
	.venv/bin/python envs/pin.py

.venv/run.stamp .venv-cluster/run.stamp: envs/requirements.txt pyproject.toml
	@$(PYTHON) envs/check_python.py
	@echo "Installing the pinned libraries in $(@D)."
	@$(PYTHON) -m venv $(@D)
	@$(@D)/bin/python $(INSTALL) -r envs/requirements.txt
	@$(@D)/bin/python $(INSTALL) --no-deps --editable .
	@touch $@

.venv/%.stamp: envs/%.txt .venv/run.stamp
	.venv/bin/python $(INSTALL) -r $<
	touch $@

# Packages that the tests compare with, and whose requirements clash with our pins or each other's.
.venv/peers/%/installed: envs/peers/%.txt .venv/run.stamp
	.venv/bin/python $(INSTALL) --no-deps --upgrade --target $(@D) -r $<
	touch $@

.venv-cluster/cluster.stamp: envs/cluster.txt envs/test.txt .venv-cluster/run.stamp
	.venv-cluster/bin/python $(INSTALL) -r envs/cluster.txt -r envs/test.txt
	touch $@
