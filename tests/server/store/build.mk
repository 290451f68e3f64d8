# Libraries that tests put before the daemon's own, to stand for a host that we do not have.
test-programs: $(patsubst tests/server/store/%.c,$(BUILD)/tests/%.so,\
	$(wildcard tests/server/store/preload/*.c))

$(BUILD)/tests/preload/%.so: tests/server/store/preload/%.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) -shared -fPIC $< -o $@
