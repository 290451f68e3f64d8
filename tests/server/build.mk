SERVER_CHECKS := $(BUILD)/tests/server/jobs/check_queue $(BUILD)/tests/server/access/check_sharing
CHECK_PROGRAMS += $(SERVER_CHECKS)

$(SERVER_CHECKS): $(BUILD)/%: $(call sanitized,%.c server/jobs/queue.c codec/refusal.c \
		codec/token_text.c $(addprefix server/runtime/,cores.c address.c log.c) \
		$(wildcard server/access/*.c) $(BASE_SOURCES))
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $^ $(CHECK_LIBS) -lunistring -o $@
