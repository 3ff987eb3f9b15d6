PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: site serve test quick lint bench pins font

site: .venv/runtime
	$(BIN)/ledin build --solver $(FLAGS)

serve: site
	$(BIN)/ledin serve

test: .venv/dev
	$(BIN)/pytest

quick: .venv/dev
	$(BIN)/pytest -m "not slow" pipeline $(addprefix tests/,algebra sums formulas questions catalog test_api.py test_docs.py)

lint: .venv/dev node_modules/.package-lock.json
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	npx --no-install eslint .

bench: .venv/dev
	$(BIN)/python -m benchmarks $(ROWS)

# Needs uv. It keeps every pin that still fits; delete a line to move that package on.
pins:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate --quiet \
		--custom-compile-command "make pins" --output-file constraints.txt

# Cuts the site's font again, after a formula has come to need another character.
font: .venv/dev
	cd .venv && tar -xzf $$(npm pack --silent @fontsource/stix-two-math@5.3.0)
	$(BIN)/python tools/cut_font.py .venv/package

.venv/runtime: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q pipeline
	@touch $@

.venv/dev: .venv/runtime
	$(INSTALL) --editable '.[dev]'
	@touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
