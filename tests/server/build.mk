CHECK_PROGRAMS += $(BUILD)/tests/check_queue $(BUILD)/tests/check_sharing

$(BUILD)/tests/check_queue $(BUILD)/tests/check_sharing: $(BUILD)/tests/%: \
		$(call sanitized,tests/server/%.c server/jobs/queue.c codec/refusal.c \
		server/runtime/cores.c server/runtime/address.c $(wildcard server/access/*.c) $(BASE_SOURCES))
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $^ $(CHECK_LIBS) -o $@
