PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Idle BLAS threads spin in each new process, on cores that the other tests need.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q --numprocesses 2 --dist loadfile --no-loadscope-reorder

.PHONY: run test quick lint constraints

# Serve the sample workspace.
run: .venv/installed
	@echo 'Try http://127.0.0.1:$(PORT)/?entity=Meridian+Party&entity=Energy+sector'
	@echo 'or  $(BIN)/semanta link "Meridian Party" "Energy sector"'
	@$(BIN)/semanta serve --port $(PORT)

test: .venv/installed-dev
	$(PYTEST)

quick: .venv/installed-dev
	$(PYTEST) -m 'not slow'

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Pin the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m pip list --format freeze --exclude semanta --exclude pip --exclude setuptools > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt package-lock.json | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt package-lock.json | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed
