# A libFuzzer target for each language. For a long round:
#   mkdir -p build/corpus && build/tests/fuzz_jeru -max_total_time=600 build/corpus examples/jeru
# Put any input that it finds fault with into tests/interp/languages/findings/LANGUAGE/, and the tests
# replay it.
LANGUAGE_FUZZERS := $(patsubst interp/%/about.c,$(BUILD)/tests/fuzz_%,$(wildcard interp/*/about.c))

test-programs: $(LANGUAGE_FUZZERS)

$(LANGUAGE_FUZZERS): $(call fuzzed,tests/interp/languages/fuzz.c tests/interp/harness.c $(INTERP_SOURCES))
	@mkdir -p $(@D)
	clang $(SANITIZE) -fsanitize=fuzzer $^ $(INTERP_LIBS) -o $@
