# Each target sets up what it needs: a virtual environment with a modular Sage from PyPI.
PYTHON ?= python3
VENV := .venv
READY := $(VENV)/.ready
# The worksheets' SageMath kernel starts the first python3 on the PATH.
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
BIN := $(VENV)/bin

.PHONY: demo sage notebook test test-browser lint doc bench picture test-installs

demo: $(READY)
	@$(BIN)/python doc/demo.py

sage: $(READY)
	@$(BIN)/sage-matcolor

notebook: $(VENV)/.notebook
	$(BIN)/sage-matcolor notebook worksheets $(OPTIONS)

# It drives the Chromium that is on the PATH.
test-browser: $(VENV)/.notebook $(VENV)/.browser
	$(BIN)/pytest tests/browser

# The tests start many processes, which would each compile the package where Python is told to
# write no bytecode. With "worksteal", a worker that has finished takes over tests of another.
test: $(READY)
	$(BIN)/python -m compileall -q sage_matcolor tests/helpers tests/fuzz
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

doc: $(READY)
	rm -rf doc/worksheets doc/_figures doc/_build && mkdir doc/worksheets && cp worksheets/*.ipynb doc/worksheets
	$(BIN)/sphinx-build -W --keep-going -q -b html doc doc/_build/html
	@echo "The manual is at doc/_build/html/index.html"

# make bench ONLY="speed quality" runs some of the tables.
bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ONLY)

picture: $(READY)
	$(BIN)/python doc/picture.py

test-installs: $(READY)
	bash tests/installs.sh

$(READY): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

$(VENV)/.notebook $(VENV)/.browser $(VENV)/.bench: $(VENV)/.%: $(READY)
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
