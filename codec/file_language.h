#pragma once

#include "interp/job.h"

/* The language that a file's name ends in, by its extension or its key, or NULL. A .txt after it,
 * as Notepad and browsers add, does not count. */
const Language *language_of_path(Bytes path);
