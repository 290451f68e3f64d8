/* The files that the build packs into the daemon. */
#pragma once

#include "base/bytes.h"

typedef struct {
    const char *type;
    Bytes plain;
    Bytes gzipped; /* empty if gzip would gain nothing */
} Asset;

/* A digest of all the files. */
extern const char assets_version[];

bool assets_find(Bytes name, Asset *asset);
