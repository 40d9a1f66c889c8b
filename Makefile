PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book pdf test lab lint bench setup clean

book: $(READY)
	$(BIN)/jupyter-book build . -W -n --keep-going

pdf: $(READY)
	$(BIN)/actuarial-course pdf .

test: $(READY)
	$(BIN)/pytest

lab: $(READY)
	$(BIN)/actuarial-course notebooks notebooks
	$(BIN)/jupyter lab notebooks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(READY)
	$(BIN)/python -m benchmarks

setup: $(READY)

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or newer is needed: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@
