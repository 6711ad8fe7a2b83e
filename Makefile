# Each target sets up its own environment in .venv; all it needs is Python 3.11 or later. `lint` needs npm too.
# The system's own Python comes first if it will do. It is built with optimizations that pyenv leaves out by default,
# and takes about a quarter less time.
PYTHON ?= $(shell "$$(command -pv python3)" -c 'import ensurepip, sys; assert sys.version_info >= (3, 11); print(sys.executable)' 2>/dev/null || echo python3)
BIN := .venv/bin

.PHONY: run test lint check-wheel check-lowest check-platforms

run: .venv/runtime
	$(BIN)/balanced-labeling app $(ARGS)

# Without bytecode, each process that a test starts would compile the changed modules again.
test: .venv/dev $(if $(shell command -v npm),node_modules/installed)
	OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

lint: .venv/dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	node_modules/.bin/eslint --max-warnings 0 .

check-wheel: .venv/dev
	$(BIN)/python -m tests.installation wheel

check-lowest: .venv/dev
	$(BIN)/python -m tests.installation lowest

check-platforms: .venv/dev
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/python -m tests.wheels

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --no-compile --editable .
	$(BIN)/python -m labeling.cli.precompile
	touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev]'
	$(BIN)/python -m compileall -q labeling solvers
	$(BIN)/python -m labeling.cli.precompile
	touch $@ .venv/runtime

node_modules/installed: package.json
	@command -v npm >/dev/null || { echo "Linting the JavaScript needs Node 18.18 or later, with npm."; exit 1; }
	npm install --no-package-lock --ignore-scripts --no-audit --no-fund
	touch $@
