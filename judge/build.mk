# Judging, with no HTTP. Needs CODEC_SOURCES and what they need, and sandbox/result.c.
JUDGE_SOURCES := $(wildcard judge/*.c judge/*/*.c)
JUDGE_LIBS := -lyaml -ljansson -lm

# For --run-validators. It is looked for beside the executable or in ../libexec/jeru/.
WARDEN := $(BUILD)/jeru-warden
WARDEN_SOURCES := $(wildcard judge/validators/warden/*.c) \
	$(addprefix judge/validators/,ruling.c warden_wire.c) $(BASE_SOURCES)

all: $(WARDEN)
$(BUILD)/jerud $(BUILD)/jeru $(BUILD)/jerud-sanitized $(BUILD)/jeru-sanitized: | $(WARDEN)
generated: $(BUILD)/generated/validator_filter.inc

$(BUILD)/generated/validator_filter.inc: judge/validators/generate/filter.c | build-packages
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $< -lseccomp -o $(basename $@)
	$(basename $@) >$@

$(WARDEN): $(call objects,$(WARDEN_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -pie -Wl,-z,relro,-z,now $^ -lm -o $@
