# Every program links BASE_SOURCES. A static one cannot load libraries, so those files stand apart.
LOADER_SOURCES := base/load_library.c base/archive.c
BASE_SOURCES := $(filter-out $(LOADER_SOURCES),$(wildcard base/*.c))

generated: $(BUILD)/generated/powers_of_ten.inc

$(BUILD)/generated/powers_of_ten.inc: base/generate/powers_of_ten.c | build-packages
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $< -lgmp -o $(basename $@)
	$(basename $@) >$@

# libcurl's checks are macros, which would rewrite the names of the functions that we load.
PROJECT_FLAGS += -DCURL_DISABLE_TYPECHECK
