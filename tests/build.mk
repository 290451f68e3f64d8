# Every folder under tests/ with a build.mk adds its programs to test-programs.
# Those it also adds to CHECK_PROGRAMS are run by `make test`.
CHECK_PROGRAMS :=
CHECK_LIBS = $(shell pkg-config --libs check)
# Debian's own Python is the one that sees Debian's Python packages.
PYTHON := /usr/bin/python3

include $(shell find tests -mindepth 2 -name build.mk ! -path '*/node_modules/*' | sort)

test-programs: $(CHECK_PROGRAMS)

tests/%/node_modules/.package-lock.json: tests/%/package.json tests/%/package-lock.json
	cd tests/$* && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

# The Check programs only compute, so under -j they run side by side.
.PHONY: test-checks
test-checks: $(addprefix check/,$(CHECK_PROGRAMS))
check/%: all test-programs
	$*

# Many of these wait for a time-out, so there is one process more than there are cores.
test: test-checks
	$(PYTHON) -m pytest -q -n $$(($$(nproc) + 1)) --maxprocesses 8 --dist loadfile tests

source_files = $(shell find base interp sandbox codec judge server cli tests deploy examples .ci \
	-name node_modules -prune -o -type f $(1) -print 2>/dev/null)
C_SOURCES = $(call source_files,-name '*.c')
SHELL_SOURCES = $(shell grep -lE '^\#!/(usr/)?bin/(env )?(ba)?sh|^\# shellcheck shell=' \
	$(call source_files,! -name '*.md'))
TYPED_PYTHON = $(call source_files,-name '*.py' \( ! -path 'tests/*' -o -path 'tests/bench/*' \)) \
	tests/layers.py

.PHONY: format lint-format lint-layers lint-tidy lint-shell lint-python
lint: lint-format lint-layers lint-tidy lint-shell lint-python

format:
	clang-format -i $(call source_files,-name '*.[ch]')

lint-format:
	clang-format --dry-run -Werror $(call source_files,-name '*.[ch]')

lint-layers:
	$(PYTHON) tests/layers.py

# `make tidy/server/main.c` checks one file.
lint-tidy: $(addprefix tidy/,$(C_SOURCES))
tidy/%: | generated
	@report=$$(clang-tidy --quiet $* -- $(PROJECT_FLAGS) 2>&1) || { echo "$$report"; exit 1; }

lint-shell:
	shellcheck $(SHELL_SOURCES)

lint-python:
	$(PYTHON) -m flake8
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict $(TYPED_PYTHON))
