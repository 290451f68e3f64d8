/* How a package wants output judged: by the default validator's flags, or by a program. */
#pragma once

#include "judge/packages/loader.h"

#define CHECKER "checker.jeru"
#define INTERACTOR "interactor.jeru"

/* Either of those. */
bool load_jeru_validator(Loader *loader);

/* Notes that the file asks for a validator of the package's own. */
bool ask_for_validator(Loader *loader, const char *path, bool is_interactive);

/* The sources in output_validator/ or output_validators/, which ask for it by being there. */
bool load_own_validator(Loader *loader, bool names_default_validator);

/* Adds the field's words, a text or a list, to the flags. Unless a program is asked for, they must
 * be the default validator's. It follows the rules of decoder.h. */
bool apply_validator_flags(Loader *loader, Field field, Checking *checking);
