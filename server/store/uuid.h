#pragma once

#include "base/bytes.h"

enum {
    UUID_SIZE = sizeof "00000000-0000-4000-8000-000000000000"
};

/* A random one, of version 4. */
bool uuid_make(char uuid[static UUID_SIZE]);

/* Of any version, in lower case. */
bool uuid_is_well_formed(Bytes text);
