# libFuzzer targets for the two places where the daemon reads a stranger's bytes. For a long round:
#   mkdir -p build/corpus && build/tests/fuzz_request -max_total_time=600 \
#       -dict=tests/fuzz/request.dict build/corpus tests/fuzz/request
# Put any input that it finds fault with into the target's folder here, and the tests replay it.
FUZZ_SUPPORT = $(call fuzzed,$(CODEC_SOURCES) $(BASE_SOURCES) $(CATALOG_SOURCES) \
	sandbox/json_check.c sandbox/pack.c sandbox/reply.c sandbox/result.c)
DECODER_FUZZERS := $(BUILD)/tests/fuzz_request $(BUILD)/tests/fuzz_reply

test-programs: $(DECODER_FUZZERS)

$(DECODER_FUZZERS): $(BUILD)/tests/fuzz_%: $(call fuzzed,tests/fuzz/%.c) $(FUZZ_SUPPORT)
	@mkdir -p $(@D)
	clang $(SANITIZE) -fsanitize=fuzzer $^ -ljansson -lm -o $@
