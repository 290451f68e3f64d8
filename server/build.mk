# A feature is a folder under routes/ with a feature.c: see feature.h. Every source under server/ is
# built into the daemon, except those in a folder named generate. A folder's own build.mk, if it has
# one, may add to SERVER_LIBS, PROJECT_FLAGS and the target `generated`.
SERVER_SOURCES := $(shell find server -name '*.c' ! -path '*/generate/*' | sort)
SERVER_LIBS := -lmicrohttpd -lwslay -lgnutls -lz -lpthread $(JUDGE_LIBS)
FEATURES := $(sort $(patsubst server/routes/%/feature.c,%,$(wildcard server/routes/*/feature.c)))

include $(shell find server -mindepth 2 -name build.mk | sort)

DAEMON_SOURCES = $(SERVER_SOURCES) $(JUDGE_SOURCES) $(CODEC_SOURCES) $(SANDBOX_SOURCES) \
	$(CATALOG_SOURCES) $(BASE_SOURCES) $(LOADER_SOURCES)

all: $(BUILD)/jerud
generated: $(BUILD)/generated/features.inc

# Looked at by every build, and rewritten only when the folders have changed.
.PHONY: feature-folders
$(BUILD)/generated/features.inc: feature-folders
	@mkdir -p $(@D)
	@list='$(patsubst %,FEATURE(%),$(FEATURES))'; \
		[ "$$list" = "$$(cat $@ 2>/dev/null)" ] || echo "$$list" >$@

$(BUILD)/jerud: $(call objects,$(DAEMON_SOURCES)) | $(ZYGOTE)
	$(CC) $(CFLAGS) $(LDFLAGS) -pie -Wl,-z,relro,-z,now $^ $(SERVER_LIBS) -o $@

# For the tests: the same daemon under sanitizers, with the ordinary workers.
$(BUILD)/jerud-sanitized: $(call sanitized,$(DAEMON_SOURCES)) | $(ZYGOTE)
	$(CC) $(SANITIZE) $^ $(SERVER_LIBS) -o $@
