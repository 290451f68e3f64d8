/* Readies the program that a package asks to be judged by. */
#pragma once

#include "judge/packages/loader.h"

/* Last of all, as it may take a compiler. This is the one place where a problem is left out for the
 * lack of that program. */
bool appoint_checker(Loader *loader);

/* The .interaction files in data/sample. It can only warn. */
void load_sample_dialogues(Loader *loader);
