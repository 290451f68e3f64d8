# Each folder states its own rules in a build.mk and adds to these targets:
#   all            what users run
#   test-programs  what the tests need built
#   test           the tests
#   lint           formatters, linters and type checkers
VERSION := 0.1.0
BUILD := build

CFLAGS ?= -O2 -g
# Contraction would round a * b + c differently from one processor to the next.
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -DJERU_VERSION='"$(VERSION)"' -I. -I$(BUILD)/generated \
	-Wall -Wextra -Werror -Wshadow -Wstrict-prototypes -ffp-contract=off
HARDENING := -fPIE -fstack-protector-strong -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DINTERP_PROBES

# The objects of some sources, as shipped, under sanitizers, and for libFuzzer.
objects = $(patsubst %.c,$(BUILD)/release/%.o,$(1))
sanitized = $(patsubst %.c,$(BUILD)/sanitized/%.o,$(1))
fuzzed = $(patsubst %.c,$(BUILD)/fuzzed/%.o,$(1))

.PHONY: all test-programs test lint clean build-packages generated
.DELETE_ON_ERROR:
all:

# From the bottom up: a folder may use what those before it define.
include $(wildcard $(addsuffix /build.mk,base interp sandbox codec judge server cli deploy tests))

build-packages:
	@missing=$$(deploy/packages missing build); [ -z "$$missing" ] || { \
		echo "Missing Debian packages: $$missing" >&2; \
		echo "Install them with: deploy/packages install build" >&2; exit 1; }

$(BUILD)/release/%.o: %.c | build-packages generated
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(HARDENING) $(CPPFLAGS) $(CFLAGS) $(TUNING) -MMD -MP -c $< -o $@

$(BUILD)/sanitized/%.o: %.c | build-packages generated
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(SANITIZE) -MMD -MP -c $< -o $@

$(BUILD)/fuzzed/%.o: %.c | build-packages generated
	@mkdir -p $(@D)
	clang $(PROJECT_FLAGS) $(SANITIZE) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/release $(BUILD)/sanitized $(BUILD)/fuzzed -name '*.d' 2>/dev/null)
