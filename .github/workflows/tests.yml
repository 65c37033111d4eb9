name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Lint, build, install and test
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Install the wheel, and use it in the system's own encoding
        if: runner.os != 'Linux'
        run: PYTHON=python .ci/check-install "$PWD"
      - name: Test
        if: runner.os != 'Linux'
        env:
          PYTHONUTF8: "1"
        run: |
          python -m pip install --editable ".[dev]"
          python -m pip install --target .venv/oldest-client "duckdb==1.4.*"
          python -m pytest -n auto --maxprocesses 4 -rs

  least-versions:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Install the least version of each dependency, and run the quick tests
        run: |
          sed -i '/^dependencies/,/^sage/s/>=/==/g' pyproject.toml
          make test
