INTERP_TEST_SOURCES := $(wildcard tests/base/*.c tests/interp/*.c) $(INTERP_SOURCES)
INTERP_TEST_LIBS = -Wl,--wrap=malloc,--wrap=realloc $(INTERP_LIBS) $(CHECK_LIBS)
CHECK_PROGRAMS += $(BUILD)/test-interp $(BUILD)/test-interp-sanitized

$(BUILD)/test-interp: $(call objects,$(INTERP_TEST_SOURCES))
	$(CC) $(CFLAGS) $^ $(INTERP_TEST_LIBS) -o $@

$(BUILD)/test-interp-sanitized: $(call sanitized,$(INTERP_TEST_SOURCES))
	$(CC) $(SANITIZE) $^ $(INTERP_TEST_LIBS) -o $@
