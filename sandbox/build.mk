# SANDBOX_SOURCES is the parent's side, for the daemon and the command line. It needs BASE_SOURCES,
# CATALOG_SOURCES and, at run time, $(ZYGOTE) beside the executable or in ../libexec/jeru/.
SANDBOX_SOURCES := $(wildcard sandbox/*.c)
ZYGOTE_SOURCES := $(wildcard sandbox/zygote/*.c)
ZYGOTE := $(BUILD)/jeru-zygote

all: $(ZYGOTE)
generated: $(BUILD)/generated/filter.inc

$(BUILD)/generated/filter.inc: sandbox/generate/filter.c sandbox/wire.h | build-packages
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $< -lseccomp -o $(basename $@)
	$(basename $@) >$@

# Static and in few segments, because every mapping is paid for again at each fork. The wrappers are
# in zygote/meter.c.
ZYGOTE_LINKING := -static-pie -Wl,-z,noseparate-code \
	-Wl,--wrap=__sbrk,--wrap=__mmap,--wrap=__mremap,--wrap=__munmap

$(ZYGOTE): $(call objects,$(ZYGOTE_SOURCES) $(INTERP_SOURCES)) sandbox/zygote/small_run.ld
	$(CC) $(CFLAGS) $(LDFLAGS) $(ZYGOTE_LINKING) -T $(lastword $^) $(filter %.o,$^) \
		$(INTERP_LIBS) -o $@
