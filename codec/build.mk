# Requests and results as JSON, with no HTTP. Needs BASE_SOURCES, CATALOG_SOURCES and -ljansson.
CODEC_SOURCES := $(wildcard codec/*.c)
