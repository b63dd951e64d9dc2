PYTHON ?= python3
GOLANGCI_LINT_VERSION := v2.15.0

VENV := .venv
PYTHON_TOOLS := $(VENV)/installed
GOLANGCI_LINT := .tools/$(GOLANGCI_LINT_VERSION)/golangci-lint
NOTEBOOKS := $(wildcard notebooks/*.ipynb)

# Everything is built as a release is, so that all targets share one compilation.
export CGO_ENABLED := 0
export GOFLAGS += -trimpath
# The race detector needs a C compiler. Only CI insists on having one.
RACE := $(filter 1 true,$(shell env -u CGO_ENABLED go env CGO_ENABLED) $(CI))

# The compiler and the linters are a fifth quicker when they collect garbage less often.
build lint test-go $(GOLANGCI_LINT): export GOGC := 400

.PHONY: build test test-go test-notebooks test-e2e lint bench docs notebooks dist tools clean

build: ## Build ./hiprofile
	go build -o hiprofile ./cmd/hiprofile

test: test-go test-notebooks test-e2e ## Run all tests, installing what they need

test-go: ## Run the Go tests; one of them fails if docs/commands.md is stale
ifeq ($(RACE),)
	@echo "There is no C compiler, so the race detector is off."
	go test ./...
else
	CGO_ENABLED=1 go test -vet=off -race -short ./...
	go test ./core/pml
endif

test-notebooks: build ## Check that the examples reproduce their stored outputs
	@for notebook in $(NOTEBOOKS); do ./hiprofile run --check $$notebook || exit 1; done

test-e2e: $(PYTHON_TOOLS) ## Drive the kernel with Jupyter's own clients and a browser
	$(VENV)/bin/pytest kernel/e2e

lint: tools ## Run the formatters' checks and the linters
	@unformatted=$$(gofmt -l cmd core display kernel notebooks); \
		test -z "$$unformatted" || { echo "gofmt would change:" $$unformatted; exit 1; }
	go vet ./...
	$(GOLANGCI_LINT) run
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .

bench: $(PYTHON_TOOLS) ## Run the Go benchmarks, then time the kernel beside ipykernel
	go test -p 1 -run '^$$' -bench . -timeout 0 ./...
	$(VENV)/bin/python kernel/e2e/benchmark.py

docs: ## Regenerate the command reference
	go generate ./kernel/internal/commands

notebooks: build ## Rerun the examples and store their outputs
	@for notebook in $(NOTEBOOKS); do ./hiprofile run $$notebook -o $$notebook || exit 1; done

dist: ## Build the release archives and wheels in dist/
	go run ./cmd/internal/dist

tools: $(PYTHON_TOOLS) $(GOLANGCI_LINT) ## Install the test and lint tools inside the checkout

clean: ## Remove all that the other targets built or installed
	rm -rf hiprofile dist $(VENV) .tools

$(PYTHON_TOOLS): kernel/e2e/requirements.txt
	$(PYTHON) -m venv --clear $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

# Most of its linters never run, so optimising them would take longer than it saves.
$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/$(@D)" go install -ldflags=-w -gcflags='github.com/...=-N -l -dwarf=false' \
		github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
