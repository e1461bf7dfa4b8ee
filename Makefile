# Every target does its own set-up, in .venv.
PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest

.PHONY: demo test lint check format docs measure campaign type-test bench soak lock clean

demo: .venv/product
	$(BIN)/twinline demo --out out/demo

# Live tests keep real time, so they run alone, after the rest.
test: .venv/tools
	$(PYTEST) -q -n auto -m "not live and not full"
	$(PYTEST) -q -m "live and not full"

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: lint test

format: .venv/tools
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

# The manual's tables of keys, settings, options and codes.
docs: .venv/tools
	$(BIN)/python docs/generate.py

# The whole sets behind the manual's accuracy and security figures.
measure: .venv/tools
	$(PYTEST) -q -s -m full

# Random shots that hunt for wrong decisions. It resumes; FIRST splits the seeds among machines.
SHOTS ?= 100000
FIRST ?= 0
campaign: .venv/tools
	$(BIN)/python -m tests.campaign --shots $(SHOTS) --first $(FIRST)

# The report that the manual holds, whatever its verdict.
type-test: .venv/product
	$(BIN)/twinline test type-test --out out/type-test || [ $$? -eq 1 ]
	cp out/type-test/report.pdf docs/type-test.pdf

# Both need root, for private networks and real-time priority.
bench: .venv/tools
	for name in receive publish trip_time bays shots start_up inspect_capture growth storm viewer; do \
		echo "== $$name"; $(BIN)/python benchmarks/$$name.py || exit; done

soak: .venv/tools
	$(BIN)/python benchmarks/soak.py

lock: .venv/tools
	$(BIN)/uv pip compile pyproject.toml --all-extras --group dev --universal \
		--python-version 3.11 --no-header --no-annotate -o requirements.lock

clean:
	rm -rf .venv out build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q "pip>=25.1"

.venv/product: pyproject.toml requirements.lock | $(BIN)/python
	$(BIN)/python -m pip install -q -c requirements.lock -e .
	touch $@

.venv/tools: pyproject.toml requirements.lock | $(BIN)/python
	$(BIN)/python -m pip install -q -c requirements.lock -e ".[all]" --group dev
	touch $@ .venv/product
