PYTHON ?= python3
BIN := .venv/bin
# One more than there are cores, as a test spends a third of its time waiting.
WORKERS ?= $(shell expr $$(nproc 2>/dev/null || echo 2) + 1)

.PHONY: demo rehearsal install compiled test lint

demo: install
	$(BIN)/recull demo

rehearsal: install
	$(BIN)/recull demo --web

install: .venv/installed

# The search is compiled first, or every test process would compile it at once.
compiled: .venv/installed-dev
	$(BIN)/python -c "import solver; solver.warm_up()"

test: compiled
	$(BIN)/pytest -n $(WORKERS) --dist worksteal -ra

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/installed
