CLI_SOURCES = $(wildcard cli/*.c cli/*/*.c) $(SANDBOX_SOURCES) $(CODEC_SOURCES) $(BASE_SOURCES) \
	$(CATALOG_SOURCES) $(JUDGE_SOURCES) $(LOADER_SOURCES)
# libcurl is missing on purpose: cli/remote/curl.c loads it when it is needed.
CLI_LIBS = $(JUDGE_LIBS) -ledit -lwslay -lunistring

all: $(BUILD)/jeru

$(BUILD)/jeru: $(call objects,$(CLI_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -pie -Wl,-z,relro,-z,now $^ $(CLI_LIBS) -o $@

# For the tests: the same program under sanitizers, with the ordinary workers.
$(BUILD)/jeru-sanitized: $(call sanitized,$(CLI_SOURCES))
	$(CC) $(SANITIZE) $^ $(CLI_LIBS) -o $@
