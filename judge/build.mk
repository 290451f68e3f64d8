# Judging, with no HTTP. Needs CODEC_SOURCES and what they need, and sandbox/result.c.
JUDGE_SOURCES := $(wildcard judge/*.c judge/*/*.c)
JUDGE_LIBS := -lyaml -ljansson -lm
