/* The `constants` of problem.yaml, which other files of the package refer to. */
#pragma once

#include "judge/packages/loader.h"

/* It follows the rules of decoder.h. */
bool apply_constants(Loader *loader, Field field);

/* Replaces each known name that stands between the two marks, such as "{{" and "}}". The new text
 * lasts as long as the problem. */
bool fill_in_constants(Loader *loader, const char *opening, const char *closing, Bytes *text);
