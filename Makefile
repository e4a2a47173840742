PYTHON ?= python3
CONTAINER ?= $(shell command -v docker >/dev/null && echo docker || echo podman)
IMAGE ?= bsato
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps

.PHONY: setup example lint test test-all bench image lock

setup: .venv/.base

.venv/.base: pyproject.toml requirements/base.txt requirements/singular.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --require-hashes -r requirements/base.txt -r requirements/singular.txt
	$(INSTALL) --no-build-isolation --editable .
	$(BIN)/python -m compileall -q orchestrator backends
	touch $@

.venv/.dev: .venv/.base requirements/dev.txt requirements/macaulay2.txt
	$(INSTALL) --require-hashes -r requirements/dev.txt -r requirements/macaulay2.txt
	touch $@

example: setup
	$(BIN)/bsato bfunction "x^2+y^3"

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

test: lint
	$(BIN)/pytest -q -n 2 -m "not slow"

test-all: lint
	$(BIN)/pytest -q

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(SUITES)

image:
	$(CONTAINER) build $(BUILD_FLAGS) $(if $(BASE),--build-arg BASE=$(BASE)) --file docker/Dockerfile --tag $(IMAGE) .

lock:
	sh requirements/lock.sh
