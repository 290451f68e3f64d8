test-programs: $(BUILD)/tests/without_landlock

$(BUILD)/tests/without_landlock: $(call objects,tests/judge/validators/without_landlock.c)
	@mkdir -p $(@D)
	$(CC) $^ -lseccomp -o $@
