# CATALOG_SOURCES can run no program, so the daemon and the command line link them.
# INTERP_SOURCES is everything, and goes only into workers and tests.
CATALOG_SOURCES := interp/catalog.c $(wildcard interp/*/about.c)
INTERP_SOURCES := $(BASE_SOURCES) $(shell find interp -name '*.c' | sort)
INTERP_LIBS := -lmpfr -lgmp -lm

# Each handler of a dispatch loop should keep a jump of its own, for the branch predictor.
THREADED := $(call objects,$(filter %/dispatch.c,$(INTERP_SOURCES)))
ifeq ($(findstring clang,$(shell $(CC) --version 2>/dev/null)),)
$(THREADED): TUNING := -fno-gcse -fno-crossjumping -fno-tree-vectorize -fno-stack-protector -fno-math-errno
endif
