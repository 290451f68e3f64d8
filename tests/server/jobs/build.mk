# Beside the real zygote, where it looks for it.
CHECK_PROGRAMS += $(BUILD)/check_live

$(BUILD)/check_live: $(call sanitized,tests/server/jobs/check_live.c tests/server/jobs/rig.c \
		$(wildcard server/jobs/*.c) server/access/client.c codec/refusal.c \
		$(addprefix server/runtime/,address.c errand.c log.c loop.c metrics.c) $(SANDBOX_SOURCES) \
		$(CATALOG_SOURCES) $(BASE_SOURCES)) | $(ZYGOTE)
	$(CC) $(SANITIZE) $^ $(CHECK_LIBS) -o $@
