# Each target sets up what it needs in $(VENV).
VENV ?= .venv
BIN := $(VENV)/bin
PYTHON ?= $(shell for python in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)

.PHONY: demo test lint api examples bench

demo: $(VENV)/.has-app
	$(BIN)/vrpcoop run scenarios/four-carriers/scenario.toml

test: $(VENV)/.has-test
	$(BIN)/python -m compileall -q vrpcoop sim
	$(BIN)/pytest -n auto --maxprocesses 4

lint: $(VENV)/.has-dev
	$(BIN)/ruff check . .ci
	$(BIN)/ruff format --check . .ci
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python .ci/api.py --check

# Rewrites docs/api.md from the docstrings.
api: $(VENV)/.has-app
	$(BIN)/python .ci/api.py

examples: $(VENV)/.has-test
	$(BIN)/python .ci/examples.py

# The routing peers. For another part, or options: make bench ARGS="bills --seeds 3"
bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later is needed. Name one with PYTHON=/path/to/python."; exit 2; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-app: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
