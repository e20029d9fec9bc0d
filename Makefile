# Needs Python 3.11 or later. Paths stay relative, so the checkout's own path may hold spaces.
MAKEFLAGS += --jobs=2 --no-builtin-rules
.DELETE_ON_ERROR:
export PYTHONPATH := $(CURDIR)

NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))
HAS_PACKAGE := import importlib.util as u, os, sys; \
  u.find_spec("lassa_core") and os.path.realpath(sys.prefix) != os.path.realpath(".venv") and print("yes")
ifndef PYTHON
PYTHON := $(shell for name in python3 python python3.11 python3.12 python3.13 python3.14; do \
  $$name -c '$(NEW_ENOUGH)' 2>/dev/null && echo $$name && break; done)
endif

# An active environment that has the package (conda, Binder) is used as it is. -E and -P hide the checkout.
ifeq ($(shell "$(PYTHON)" -E -P -c '$(HAS_PACKAGE)' 2>/dev/null),yes)
RUN := "$(PYTHON)"
else
RUN := $(if $(filter Windows_NT,$(OS)),.venv/Scripts/python,.venv/bin/python)
VENV := .venv/installed
endif
INSTALL := $(RUN) -m pip install --disable-pip-version-check --quiet --constraint requirements.lock
LASSA := $(RUN) -m lassa_tools

PAPERS := $(filter-out __init__,$(basename $(notdir $(wildcard lassa_core/papers/*.py))))
TAGGED := $(shell grep -l '^. %%.*"parameters"' notebooks/*.py | grep -v ' ')
NOTEBOOKS := $(sort $(PAPERS) $(basename $(notdir $(TAGGED))))
AUDITS := $(wildcard $(PAPERS:%=notebooks/audits/%.py))
SOURCE := $(wildcard lassa_*/*.py lassa_*/*/*.py lassa_*/*/*/*.py)
# The case data can be anywhere, so a checksum of them goes into the name of a file that stands for them.
CASES := build/stamps/cases-$(firstword $(shell { echo "$(LASSA_DATA)"; \
  cat downloads/*.csv "$(or $(LASSA_DATA),downloads)" "$(or $(LASSA_DATA),downloads)"/*.csv; } 2>/dev/null | cksum))

.PHONY: figures test env lab verify data html bench lint test-slow test-browser help $(NOTEBOOKS)

# The slowest goes first, so that both jobs stay busy.
figures: $(addprefix build/stamps/,$(filter surveillance,$(NOTEBOOKS)) $(NOTEBOOKS)) ## Regenerate what is out of date under figures/
$(NOTEBOOKS): %: build/stamps/%

# A stamp depends on its own folder of results too, so that a deleted figure comes back.
$(NOTEBOOKS:%=build/stamps/%): build/stamps/%: notebooks/%.py figures/% $(SOURCE) $(VENV)
	@mkdir -p build/stamps && rm -f $@
	@$(LASSA) figures $*
	@touch $@
$(NOTEBOOKS:%=figures/%): ;
$(PAPERS:%=build/stamps/%): build/stamps/%: data/%/inputs.csv data/%/printed.csv
$(patsubst data/%/mended.toml,build/stamps/%,$(wildcard data/*/mended.toml)): build/stamps/%: data/%/mended.toml
$(AUDITS:notebooks/audits/%.py=build/stamps/%): build/stamps/%: notebooks/audits/%.py
build/stamps/comparison: $(PAPERS:%=build/stamps/%)
build/stamps/your_model: $(shell ls *.toml examples/*.toml notebooks/*.toml 2>/dev/null | grep -v ' ')
build/stamps/controls: $(wildcard data/controls/*.csv) data/erinle2022/inputs.csv
build/stamps/surveillance: $(PAPERS:%=data/%/inputs.csv) $(CASES)
$(CASES):
	@mkdir -p build/stamps && rm -f build/stamps/cases-* && touch $@

env: $(VENV) ## Build .venv from the lock file, and the paired .ipynb notebooks
	@$(LASSA) pair

.venv/installed: pyproject.toml requirements.lock
	@"$(PYTHON)" -c '$(NEW_ENOUGH)' 2>/dev/null || { echo "Python 3.11 or later is needed. Name it: make PYTHON=/path/to/python" >&2; exit 2; }
	@echo "Installing the packages into .venv. This takes a few minutes, once."
	@"$(PYTHON)" -m venv .venv
	@$(INSTALL) --editable '.[test]'
	@touch $@

notebooks/%.ipynb: notebooks/%.py | $(VENV)
	@$(LASSA) pair $*
.PRECIOUS: notebooks/%.ipynb

test: $(VENV) ## Run the quick tests
	@$(RUN) -c 'import hypothesis, xdist' 2>/dev/null || $(INSTALL) --editable '.[test]'
	$(RUN) -m pytest --numprocesses 2 --dist worksteal

lab: env ## Open JupyterLab on localhost
	JUPYTER_CONFIG_PATH="$(CURDIR)/.jupyter" JUPYTER_PREFER_ENV_PATH=1 $(RUN) -m jupyterlab --ip=localhost $(LAB_OPTIONS)

verify: $(VENV) ## Regenerate into a scratch folder, and compare with figures/
	@$(LASSA) verify

data: $(VENV) ## Download the national case series into downloads/
	@$(LASSA) data

html: figures ## Write linked pages of the executed notebooks into build/html/
	@$(LASSA) html

bench: $(VENV) ## Measure time and memory
	-@$(RUN) -c 'import heyoka, roadrunner' 2>/dev/null || $(INSTALL) --editable '.[fast]'
	@for script in notebooks against_release models surveillance fitting ensembles; do $(RUN) benchmarks/$$script.py || exit; done

lint: $(VENV) ## Run ruff and mypy
	@$(RUN) -c 'import mypy, ruff' 2>/dev/null || $(INSTALL) --editable '.[lint]'
	$(RUN) -m ruff check
	$(RUN) -m ruff format --check
	$(RUN) -m mypy

test-slow: $(VENV) ## Run the other tests: past releases, whole notebooks, the extras and the browser
	@$(RUN) -c 'import distributed, playwright, roadrunner, xdist' 2>/dev/null \
	  || $(INSTALL) --editable '.[test,fast,cluster,browser]'
	$(RUN) -m pytest -m slow --numprocesses 2 --dist loadgroup

test-browser: $(VENV) ## Only drive JupyterLab in Chromium, which must be on PATH
	@$(RUN) -c 'import playwright' 2>/dev/null || $(INSTALL) --editable '.[browser]'
	$(RUN) -m pytest -m browser

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "make %-13s %s\n", $$1, $$2 }'
	@echo "make NOTEBOOK      Regenerate one of: $(NOTEBOOKS)"
