CHECK_PROGRAMS += $(BUILD)/tests/server/runtime/check_errand

$(BUILD)/tests/server/runtime/check_errand: $(call sanitized,tests/server/runtime/check_errand.c \
		server/runtime/errand.c server/runtime/loop.c)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $^ $(CHECK_LIBS) -o $@
