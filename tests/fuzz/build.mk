# libFuzzer targets for the places where the daemon reads a stranger's bytes. For a long round:
#   mkdir -p build/corpus && build/tests/fuzz_request -max_total_time=600 \
#       -dict=tests/fuzz/request.dict build/corpus tests/fuzz/request
# Put any input that it finds fault with into the target's folder here, and the tests replay it.
FUZZ_SUPPORT = $(call fuzzed,$(CODEC_SOURCES) $(BASE_SOURCES) $(CATALOG_SOURCES) \
	sandbox/json_check.c sandbox/pack.c sandbox/reply.c sandbox/result.c $(LOADER_SOURCES) \
	$(addprefix judge/packages/,archive_tree.c latex.c path.c))
DECODER_FUZZERS := $(addprefix $(BUILD)/tests/fuzz_,request reply archive statement)

test-programs: $(DECODER_FUZZERS)

$(DECODER_FUZZERS): $(BUILD)/tests/fuzz_%: $(call fuzzed,tests/fuzz/%.c) $(FUZZ_SUPPORT)
	@mkdir -p $(@D)
	clang $(SANITIZE) -fsanitize=fuzzer $^ -ljansson -lm -o $@

test-programs: $(BUILD)/tests/fuzz_request_live

$(BUILD)/tests/fuzz_request_live: $(call fuzzed,tests/fuzz/request_live.c server/http/frames.c \
		server/routes/foreign_json.c \
		$(addprefix server/routes/piston/,limits.c message.c request.c versions.c)) \
		$(FUZZ_SUPPORT)
	@mkdir -p $(@D)
	clang $(SANITIZE) -fsanitize=fuzzer $^ -ljansson -lwslay -lm -o $@
