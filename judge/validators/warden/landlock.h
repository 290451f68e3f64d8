#pragma once

#include "judge/validators/warden/confine.h"

/* Keeps this process, for good, to the system's programs and libraries and the cell's folders.
 * False, with errno set. */
bool landlock_restrict(const Cell *cell);
