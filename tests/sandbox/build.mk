# The real daemon, under sanitizers, beside a zygote whose workers misbehave on request.
ROGUE := $(BUILD)/tests/rogue

test-programs: $(ROGUE)/jerud $(ROGUE)/jeru-zygote

$(ROGUE)/jeru-zygote: \
		$(call objects,tests/sandbox/rogue.c $(ZYGOTE_SOURCES) $(BASE_SOURCES) $(CATALOG_SOURCES))
	@mkdir -p $(@D)
	$(CC) $(ZYGOTE_LINKING) $^ -lgmp -lm -o $@

$(ROGUE)/jerud: $(BUILD)/jerud-sanitized
	@mkdir -p $(@D)
	cp $< $@

test-programs: $(BUILD)/tests/without_seccomp

$(BUILD)/tests/without_seccomp: $(call objects,tests/sandbox/without_seccomp.c)
	@mkdir -p $(@D)
	$(CC) $^ -lseccomp -o $@

# Beside the real zygote, where it looks for it.
CHECK_PROGRAMS += $(BUILD)/check_session

$(BUILD)/check_session: $(call sanitized,tests/sandbox/check_session.c $(SANDBOX_SOURCES) \
		$(BASE_SOURCES) $(CATALOG_SOURCES)) | $(ZYGOTE)
	$(CC) $(SANITIZE) $^ $(CHECK_LIBS) -o $@
