name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: ${{ matrix.part }}
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        part: [lint, manual, library, workflow, cluster, conda]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Both versions go on the path, and the last one is the default.
      - uses: actions/setup-python@v5
        with:
          python-version: |
            3.13
            3.11
      - if: matrix.part != 'cluster'
        run: .ci/run "$PART"
        env:
          PART: ${{ matrix.part }}
      - name: Test on Slurm, which needs root
        if: matrix.part == 'cluster'
        run: sudo env "PATH=$PATH" "LD_LIBRARY_PATH=$LD_LIBRARY_PATH" .ci/run cluster
